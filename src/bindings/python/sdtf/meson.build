package = interpreter.get_install_dir(subdir: 'sdtf')
native_sources = []
foreach name : ['editor', 'handle', 'module', 'open', 'records', 'shapes', 'table', 'values',
                'writer']
  native_sources += files('../native/@0@.c'.format(name))
endforeach
python_package += shared_module('_native', native_sources,
  name_prefix: '',
  name_suffix: 'abi3.so',
  c_args: ['-U_GNU_SOURCE', '-DPy_LIMITED_API=0x030b0000', sdtf_http_found ? '-DPY_WITH_HTTP' : []],
  include_directories: source_include,
  dependencies: [python_headers.as_system(), sdtf_static_dep, sdtf_http_static_dep],
  link_args: cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL', '-Wl,--gc-sections'),
  gnu_symbol_visibility: 'hidden',
  install: get_option('wheel'),
  install_dir: package)

foreach name : ['__init__.py', '_asset.py', '_cells.py', '_contents.py', '_dask.py', '_errors.py',
                '_model.py', '_native.pyi', '_open.py', '_shapes.py', '_table.py', '_write.py',
                'py.typed']
  python_package += import('fs').copyfile(name, install: get_option('wheel'), install_dir: package)
endforeach
if get_option('wheel')
  install_data('../../../../LICENSE', install_dir: package)
  configure_file(output: 'LICENSE.jsmn', capture: true, install_dir: package, command: jsmn_notice)
endif
