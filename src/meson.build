# libsdtf: the reader, and the layers that are on. Each folder adds its files.
core_sources = []
core_parts = []
foreach part : ['os', 'base', 'json', 'source', 'asset', 'buffers', 'values', 'query']
  subdir('reader' / part)
endforeach
# sdtf.h includes the headers of these two layers, whether or not they are built.
public_headers = files('../include/sdtf.h', '../include/sdtf_table.h', '../include/sdtf_validate.h')
foreach layer, on : layers
  if on
    subdir('layers' / layer)
  endif
  if on and layer != 'validate'
    public_headers += files('../include/sdtf_@0@.h'.format(layer == 'table' ? 'arrow' : layer))
  endif
endforeach

if for_wasm
  subdir('bindings/js')
  subdir_done()
endif

core_dependencies = [threads, libdeflate]
if layers['write'] or layers['table']
  core_dependencies += cc.find_library('m', required: false)
endif
library_arguments = ['-U_GNU_SOURCE', '-DSDTF_BUILDING']
libsdtf = shared_library('sdtf', core_sources,
  objects: core_parts,
  c_args: library_arguments,
  include_directories: [public_include, source_include],
  dependencies: core_dependencies,
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  build_by_default: standalone,
  install: with_shared)
libsdtf_static = static_library('sdtf',
  objects: libsdtf.extract_all_objects(recursive: true),
  pic: true,
  build_by_default: standalone,
  install: standalone)
sdtf_dep = declare_dependency(link_with: libsdtf, include_directories: public_include)
sdtf_static_dep = declare_dependency(
  link_with: libsdtf_static,
  include_directories: public_include,
  dependencies: core_dependencies)

subdir('layers/http')
if sdtf_http_found
  public_headers += files('../include/sdtf_http.h')
endif
subdir('package')
subdir('bindings/python')

if not with_command
  subdir_done()
endif

# The command. Each folder adds its files; `cli` links them.
cli_sources = []
cli_arguments = []
cli_dependencies = [sdtf_static_dep]
foreach part : ['system', 'common', 'serve', 'viewer', 'cli']
  subdir('programs' / part)
endforeach
