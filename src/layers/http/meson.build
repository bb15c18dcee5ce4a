# Except on Windows, only libcurl's headers are needed here: the library itself is loaded on first use.
libcurl = dependency('libcurl', version: '>= 7.66', required: get_option('http'))
sdtf_http_found = libcurl.found()
sdtf_http_static_dep = declare_dependency()
if not sdtf_http_found
  subdir_done()
endif

http_libraries = [threads, for_windows ? libcurl : dependency('dl')]
http_dependencies = [libcurl.partial_dependency(compile_args: true, includes: true), http_libraries]
libsdtf_http = shared_library('sdtf-http',
  files('coding.c', 'download.c', 'failure.c', 'libcurl.c', 'open.c', 'remote.c', 'request.c',
        'settings.c', 'url.c'),
  objects: [os_objects, os_network_objects],
  c_args: library_arguments,
  include_directories: source_include,
  dependencies: [sdtf_dep, http_dependencies],
  gnu_symbol_visibility: 'hidden',
  version: meson.project_version(),
  build_by_default: standalone,
  install: with_shared)
libsdtf_http_static = static_library('sdtf-http',
  objects: libsdtf_http.extract_all_objects(recursive: true),
  pic: true,
  build_by_default: standalone,
  install: standalone)
sdtf_http_dep = declare_dependency(link_with: libsdtf_http, dependencies: sdtf_dep)
sdtf_http_static_dep = declare_dependency(
  link_with: libsdtf_http_static,
  dependencies: [sdtf_static_dep, http_dependencies])
