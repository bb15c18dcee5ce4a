cli_sources += files('arguments.c', 'attributes.c', 'cat.c', 'columns.c', 'command.c', 'commands.c',
  'convert.c', 'csv.c', 'describe.c', 'destination.c', 'extract.c', 'figures.c', 'folder.c', 'get.c',
  'groups.c', 'help.c', 'index.c', 'info.c', 'input.c', 'items.c', 'json.c', 'model.c', 'objects.c',
  'pack.c', 'pipe.c', 'report.c', 'rhino.c', 'shapes.c', 'stats.c', 'totals.c', 'tree.c',
  'validate.c')
subdir('diff')
subdir('import')
cli_arguments += sdtf_http_found ? ['-DCLI_HAS_HTTP'] : []
if serve_found
  cli_sources += files('serve.c')
  cli_arguments += '-DCLI_HAS_SERVER'
endif

cli_dependencies += [sdtf_http_static_dep, declare_dependency(include_directories: source_include)]
cli_library = static_library('cli', cli_sources, objects: os_network_objects, c_args: cli_arguments,
  dependencies: cli_dependencies)
sdtf_command = executable('sdtf', 'main.c',
  link_args: for_windows ? ['-static', '-Wl,--stack,8388608'] : [],
  link_with: cli_library, dependencies: cli_dependencies, install: true)

# Meson puts a program beside its meson.build; people and scripts look for build/sdtf, and the
# README's C recipe for build/libsdtf.a.
run_command('ln', '-sfn', 'src/programs/cli/sdtf', meson.project_build_root() / 'sdtf', check: true)
run_command('ln', '-sfn', 'src/libsdtf.a', meson.project_build_root() / 'libsdtf.a', check: true)

# These come from running the commands' tables, which a cross build may be unable to do.
if meson.can_run_host_binaries()
  manuals = executable('manuals', 'manuals.c', link_with: cli_library, dependencies: cli_dependencies)
  data = get_option('datadir')
  foreach kind, target : {
    'man': ['sdtf.1', get_option('mandir') / 'man1'],
    'bash': ['sdtf.bash', data / 'bash-completion' / 'completions'],
    'zsh': ['_sdtf', data / 'zsh' / 'site-functions'],
    'fish': ['sdtf.fish', data / 'fish' / 'vendor_completions.d'],
  }
    custom_target(output: target[0], command: [manuals, kind], capture: true,
      install: true, install_dir: target[1])
  endforeach
endif
