# The POSIX version sees only POSIX.1-2008, whatever the rest of the project is compiled with.
os_flags = ['-U_GNU_SOURCE', '-D_XOPEN_SOURCE=700']
os_settings = {'include_directories': source_include, 'gnu_symbol_visibility': 'hidden',
               'pic': true, 'dependencies': threads, 'build_by_default': false}
os_has_extras = get_option('os') == 'auto' and host_machine.system() == 'linux'
if os_has_extras
  os_extras = static_library('os-linux', 'linux/memory.c', 'linux/process.c', 'linux/stamp.c', 'linux/threads.c',
    'linux/writing.c', c_args: '-D_GNU_SOURCE', kwargs: os_settings)
else
  os_extras = static_library('os-plain', 'posix/no_extras.c', c_args: os_flags, kwargs: os_settings)
endif
os_objects = static_library('os', 'cpu.c', 'posix/below.c', 'posix/files.c', 'posix/mapping.c',
  'posix/new_file.c', 'posix/threads.c', 'posix/time.c',
  objects: os_extras.extract_all_objects(recursive: false),
  c_args: os_flags, kwargs: os_settings).extract_all_objects(recursive: true)
os_network_objects = static_library('os-network', 'posix/network.c',
  c_args: os_flags, kwargs: os_settings).extract_all_objects(recursive: false)
core_parts += os_objects
