test('sweeps',
  executable('test-sweeps', 'allocations.c', 'bytes.c', 'calls.c', 'rhino.c', 'seeds.c', 'sweep.c', source_fixtures,
    dependencies: [test_support, exercises]),
  args: '--verbose', env: test_environment, timeout: 600, priority: 1)
subdir('system')
