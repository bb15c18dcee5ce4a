suites += {'asset': files('agreement.c', 'generator.c', 'paged.c', 'records.c',
                         'transcript.c')}

test('jsmn', executable('test-jsmn', 'jsmn.c', '../../../src/reader/json/tokens.c',
                        include_directories: 'spy', dependencies: test_support),
  args: '--verbose', env: test_environment)
