# How other builds find the libraries: a parent project's Meson, pkg-config and CMake.
offers = {'sdtf': [sdtf_dep, sdtf_static_dep]}
if sdtf_http_found
  offers += {'sdtf-http': [sdtf_http_dep, sdtf_http_static_dep]}
endif
foreach name, offer : offers
  # The first override also answers those who ask for neither kind.
  if with_shared
    meson.override_dependency(name, offer[0], static: false)
  endif
  meson.override_dependency(name, offer[1], static: true)
endforeach

# jsmn is compiled into the library, and its licence asks that its notice goes along.
jsmn_notice = [python, files('jsmn_notice.py'), cc.cmd_array(), get_option('c_args')]

if not standalone
  subdir_done()
endif

install_headers(public_headers)
documents = get_option('datadir') / 'doc' / meson.project_name()
install_data('../../LICENSE', install_dir: documents)
configure_file(output: 'LICENSE.jsmn', capture: true, install_dir: documents, command: jsmn_notice)

pkgconfig = import('pkgconfig')
pkgconfig.generate(libsdtf, description: 'Reads and writes sdTF and gs-JSON',
  libraries_private: core_dependencies)
if sdtf_http_found
  pkgconfig.generate(libsdtf_http, description: 'Reads sdTF over HTTP(S)', requires: libsdtf,
    libraries_private: http_libraries)
endif

libdir = get_option('prefix') / get_option('libdir')
includedir = get_option('prefix') / get_option('includedir')
relative_path = [python, '-c', 'import os, sys; print(os.path.relpath(*sys.argv[1:]), end="")']
foreach name : ['sdtf-config.cmake', 'sdtf-config-version.cmake']
  configure_file(input: name + '.in', output: name, format: 'cmake@',
    install_dir: get_option('libdir') / 'cmake' / 'sdtf',
    configuration: {
      'VERSION': meson.project_version(),
      'MAJOR': meson.project_version().split('.')[0],
      'POINTER_SIZE': cc.sizeof('void *'),
      'HAS_HTTP': sdtf_http_found.to_string(),
      'LIBDIR_TO_INCLUDEDIR': run_command(relative_path, includedir, libdir, check: true).stdout(),
    })
endforeach
