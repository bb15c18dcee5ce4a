test('sweeps',
  executable('test-sweeps', 'allocations.c', 'bytes.c', 'rhino.c', 'seeds.c', 'sweep.c',
    dependencies: [test_support, exercises]),
  args: '--verbose', env: test_environment, timeout: 600, priority: 1)
