foreach name : ['files', 'process', 'sockets', 'text', 'threads']
  cli_sources += files(os_folder / name + '.c')
endforeach
cli_sources += files(os_has_extras ? 'linux/peek.c' : 'relay.c')
if os_has_extras
  cli_arguments += '-DSYSTEM_HAS_LINUX'
endif
if for_windows
  cli_dependencies += cc.find_library('ws2_32')
else
  cli_sources += files('posix/browser.c')
  cli_dependencies += cc.find_library('dl', required: false)
endif
