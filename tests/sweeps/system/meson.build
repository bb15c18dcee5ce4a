wrapped = ['-Wl,--wrap=fsync', '-Wl,--wrap=fdatasync']
foreach line : import('fs').read('refusal.c').split('\n')
  if line.startswith('WRAP(')
    wrapped += '-Wl,--wrap=' + line.split(', ')[2]
  endif
endforeach

refused = files('files.c', 'refusal.c', '../../layers/write/fixture.c') + model
if sdtf_http_found
  refused += files('http.c', '../../layers/http/server.c')
endif
test('sweeps-system',
  executable('test-system', refused, link_args: wrapped, dependencies: [test_support, sdtf_http_static_dep]),
  args: '--verbose', env: test_environment, timeout: 300)
