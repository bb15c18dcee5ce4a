if not sdtf_http_found
  subdir_done()
endif

test('http', executable('test-http', model, 'server.c', 'encodings.c', 'failures.c', 'origins.c',
                        'ranges.c', 'signals.c',
                        dependencies: [test_support, sdtf_http_static_dep]),
  env: test_environment, timeout: 300)
scripts += {'http-index': files('test_index.py'), 'nginx': files('test_nginx.py'),
            'tls': files('test_tls.py')}
