# The tests that need only Python. Those of peers/ are the job `./dev python`.
python_environment = environment(test_environment)
python_environment.append('PYTHONPATH', meson.project_build_root() / 'src/bindings/python')
if get_option('b_sanitize').contains('address')
  # Python itself is not built with the sanitizer, and frees little at its end.
  runtime = 'libclang_rt.asan-@0@.so'.format(host_machine.cpu_family())
  python_environment.set('LD_PRELOAD',
    run_command(cc.cmd_array(), '-print-file-name=' + runtime, check: true).stdout().strip())
  python_environment.set('ASAN_OPTIONS', 'detect_leaks=0')
  python_environment.set('PYTHONMALLOC', 'malloc')
endif
foreach name : python_package.length() > 0 ? ['model', 'oracle', 'read', 'table', 'write'] : []
  test('python-' + name, interpreter, args: ['-X', 'dev', files('test_@0@.py'.format(name))],
    depends: [python_package, script_depends], env: python_environment,
    timeout: 300, suite: 'script')
endforeach
