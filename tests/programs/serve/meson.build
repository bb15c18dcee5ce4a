suites += {'serve-parsers': files('test_parsers.c') + serve_parser_sources}
if serve_found
  foreach name : ['bytes', 'changes', 'commands', 'guards', 'made', 'remote', 'routes', 'scene']
    scripts += {'serve-' + name: files('test_' + name + '.py')}
  endforeach
endif
if not sdtf_http_found
  test_environment += {'SDTF_WITHOUT_HTTP': '1'}
endif
