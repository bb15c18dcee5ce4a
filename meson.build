project('libsdtf', 'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'cpp_std=c++17', 'warning_level=2', 'buildtype=release',
                    'b_ndebug=if-release'])

cc = meson.get_compiler('c')
python = find_program('python3')

add_project_arguments('-D_GNU_SOURCE', '-D_FILE_OFFSET_BITS=64', language: 'c')
add_project_arguments(
  cc.get_supported_arguments('-Wshadow', '-Wstrict-prototypes', '-Wvla', '-Wformat=2', '-Wundef',
                             '-ffp-contract=off'),
  language: 'c')
# So that a static link with --gc-sections can drop each function that the program does not use.
add_project_arguments(cc.get_supported_arguments('-ffunction-sections', '-fdata-sections'),
  language: 'c')
# gcc would clear and copy small structs with `rep stos` and `rep movs`, which are slow to start.
add_project_arguments(cc.get_supported_arguments('-mstringop-strategy=libcall'), language: 'c')
# gcc can give an array of an unrolled loop the stack slot of a live variable (its bug 90348).
add_project_arguments(cc.get_supported_arguments('-fstack-reuse=none'), language: 'c')
# The x87 unit rounds twice, which would change the last bit of some numbers.
if host_machine.cpu_family() == 'x86'
  add_project_arguments('-msse2', '-mfpmath=sse', language: 'c')
endif

for_windows = host_machine.system() == 'windows'
if for_windows
  # MinGW's own printf and strtod are exact, and the same on every Windows.
  add_project_arguments('-D__USE_MINGW_ANSI_STDIO=1', '-DWIN32_LEAN_AND_MEAN', language: 'c')
  add_project_link_arguments('-static-libgcc', language: 'c')
  # gcc does not align the stack for AVX there (its bug 54412).
  add_project_arguments(cc.get_supported_arguments('-Wa,-muse-unaligned-vector-move'), language: 'c')
endif

if not cc.has_header('jsmn.h')
  error('jsmn.h was not found. Install jsmn (libjsmn-dev on Debian and Ubuntu), or name the ' +
        'folder that holds it with -Dc_args=-IFOLDER.')
endif
for_wasm = host_machine.cpu_family() == 'wasm32'
threads = for_windows or for_wasm ? declare_dependency() : dependency('threads')
libdeflate = dependency('libdeflate')

public_include = include_directories('include')
source_include = include_directories('src')

# A subproject builds only the kind of library that its parent asks for, and installs only what
# the parent's programs load. A wheel is made the same way.
standalone = not meson.is_subproject() and not get_option('wheel') and not for_wasm
with_shared = standalone or get_option('default_library') != 'static'

# Switching a layer off also leaves out what stands on it.
layers = {'validate': get_option('validate').allowed()}
layers += {'write': layers['validate'] and get_option('write').allowed()}
layers += {'geometry': layers['write'] and get_option('geometry').allowed()}
layers += {'table': get_option('table').allowed()}
layers += {'gs': layers['geometry'] and get_option('gs').allowed()}
with_command = standalone and get_option('command') and layers['gs'] and layers['table']

subdir('src')

if standalone
  tests = get_option('tests').require(with_command, error_message: 'the tests need the command')
  criterion = dependency('criterion', required: tests)
  if criterion.found()
    subdir('corpus')
    subdir('tests')
  endif
  if get_option('bench')
    subdir('bench')
  endif

  summary(layers + {
    'http': sdtf_http_found,
    'command': with_command,
    'serve': with_command and serve_found,
    'viewer': with_command and viewer_found,
    'python': python_package.length() > 0,
    'tests': criterion.found(),
  }, bool_yn: true)
endif
