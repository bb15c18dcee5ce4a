# Each folder adds Criterion suites (a name and its files) and Python scripts (a name and a file).
suites = {}
scripts = {}
test_inputs = []
script_depends = [sdtf_command]

test_support = declare_dependency(
  link_with: static_library('support', 'support/support.c',
    dependencies: [criterion, sdtf_static_dep]),
  include_directories: [include_directories('.', 'support'), source_include],
  dependencies: [criterion, sdtf_static_dep])

test_environment = {
  'SDTF_SOURCE_DIR': meson.project_source_root(),
  'SDTF_BUILD_DIR': meson.project_build_root(),
  'SDTF_OS': os_has_extras ? 'linux' : 'posix',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
}

foreach part : ['reader/os', 'reader/base', 'reader/json', 'reader/source', 'reader/asset', 'reader/buffers',
                'reader/values', 'reader/query', 'layers/validate', 'layers/write', 'layers/geometry',
                'layers/table', 'layers/gs', 'layers/http', 'programs/cli', 'programs/serve',
                'programs/viewer', 'bindings/python', 'bench', 'docs', 'fuzz', 'sweeps', 'threads', 'limits']
  subdir(part)
endforeach

foreach name, sources : suites
  test(name, executable('test-' + name, sources, dependencies: test_support),
    args: '--verbose', depends: test_inputs,
    env: test_environment, timeout: 300)
endforeach
# The suite heavy spends its time on sheer size or in other programs, so CI does not repeat it under
# the sanitizers.
heavy = ['bench', 'docs', 'limits-growth', 'limits-refusals']
foreach name, script : scripts
  test(name, python, args: script, depends: script_depends, env: test_environment, timeout: 300,
    suite: name in heavy ? 'heavy' : 'script')
endforeach
