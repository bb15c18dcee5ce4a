if for_wasm
  core_sources += files('heap.c', 'wasm/crc32.c', 'wasm/files.c', 'wasm/runtime.c')
  subdir_done()
endif

# The POSIX version sees only POSIX.1-2008, whatever the rest of the project is compiled with. macOS
# hides parts of that unless it is asked for its own too.
os_flags = ['-U_GNU_SOURCE', host_machine.system() == 'darwin' ? '-D_DARWIN_C_SOURCE' : '-D_XOPEN_SOURCE=700']
os_settings = {'include_directories': source_include, 'gnu_symbol_visibility': 'hidden',
               'pic': true, 'dependencies': threads, 'build_by_default': false}
os_has_extras = get_option('os') == 'auto' and host_machine.system() == 'linux'
os_folder = for_windows ? 'windows' : 'posix'
os_sources = ['cpu.c', 'shared.c', 'temporary.c']
foreach name : ['below', 'files', 'mapping', 'new_file', 'threads'] + (for_windows ? ['errors', 'paths'] : ['time'])
  os_sources += os_folder / name + '.c'
endforeach
os_extras = []
if os_has_extras
  os_extras = static_library('os-linux', 'linux/memory.c', 'linux/process.c', 'linux/stamp.c', 'linux/threads.c',
    'linux/writing.c', c_args: '-D_GNU_SOURCE', kwargs: os_settings).extract_all_objects(recursive: false)
else
  os_sources += ['heap.c', 'plain.c'] + (for_windows ? [] : ['posix/no_extras.c'])
endif
os_objects = static_library('os', os_sources, objects: os_extras,
  c_args: os_flags, kwargs: os_settings).extract_all_objects(recursive: true)
os_network_objects = static_library('os-network', os_folder / 'network.c',
  c_args: os_flags, kwargs: os_settings).extract_all_objects(recursive: false)
core_parts += os_objects
