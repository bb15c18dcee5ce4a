add_languages('cpp', native: false)

# ./dev bench puts a newer simdjson here, if it can.
conda = meson.project_build_root() / 'conda' / 'simdjson'
if import('fs').is_file(conda / 'include' / 'simdjson.h')
  flags = ['-isystem', conda / 'include']
  simdjson = declare_dependency(compile_args: flags,
    link_args: [conda / 'lib' / 'libsimdjson.so', '-Wl,-rpath,' + conda / 'lib'],
    version: meson.get_compiler('cpp').get_define('SIMDJSON_VERSION', args: flags,
      prefix: '#include <simdjson.h>').strip('"'))
else
  simdjson = dependency('simdjson')
endif

driver = declare_dependency(link_whole: static_library('bench-driver', 'peers/driver.c'))

# Ours is the library as it is released; the peers get all that this processor has.
peer_flags = ['-O3', '-march=native', '-DNDEBUG']
executable('libsdtf', 'peers/libsdtf.c', dependencies: [driver, sdtf_static_dep])
executable('libsdtf-small', 'peers/libsdtf_small.c', dependencies: [driver, sdtf_static_dep])
executable('libdeflate', 'peers/libdeflate.c', c_args: peer_flags,
  dependencies: [driver, sdtf_static_dep])
executable('floor', 'peers/floor.c', c_args: peer_flags, dependencies: driver)
executable('jsmn', 'peers/jsmn.c', c_args: peer_flags, dependencies: driver)
executable('simdjson', 'peers/simdjson.cpp', cpp_args: peer_flags,
  dependencies: [driver, simdjson])

# The harness records these beside its figures.
configure_file(input: 'build.json.in', output: 'build.json', configuration: {
  'build': '@0@ @1@, @2@'.format(cc.get_id(), cc.version(), get_option('buildtype')),
  'simdjson': simdjson.version(),
  'libdeflate': libdeflate.version(),
})

subdir('write')
subdir('gs')
subdir('geometry')
