# The examples link the shared libraries, as a user's program would.
example_compiler = cc.cmd_array()
if get_option('b_sanitize') != 'none'
  example_compiler += '-fsanitize=' + get_option('b_sanitize')
endif
example_libraries = [libsdtf]
if sdtf_http_found
  example_libraries += libsdtf_http
endif
script_depends += example_libraries
test_environment += {'SDTF_EXAMPLE_COMPILER': ' '.join(example_compiler)}
scripts += {'docs': files('test_docs.py')}
