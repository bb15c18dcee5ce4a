fuzz_targets = ['container', 'convert', 'geometry', 'gs', 'gs_edit', 'import', 'mesher', 'paths',
  'request', 'rhino', 'stream', 'uri', 'values']

# The sweeps and the thread tests run the same exercises.
exercise_sources = files('queries.c', 'records.c', 'trial.c', 'views.c', '../reader/asset/transcript.c')
foreach name : fuzz_targets
  exercise_sources += files('targets' / name + '.c')
endforeach
exercises = declare_dependency(
  link_with: static_library('exercises', exercise_sources + serve_parser_sources,
    link_with: cli_library,
    include_directories: [include_directories('..'), source_include],
    dependencies: sdtf_static_dep),
  include_directories: include_directories('..'),
  dependencies: sdtf_static_dep)

if get_option('fuzz')
  foreach name : fuzz_targets
    executable('fuzz-' + name, 'entry.c',
      c_args: '-DEXERCISE=exercise_' + name,
      link_args: '-fsanitize=fuzzer',
      dependencies: exercises)
  endforeach
endif
