corpus_generator = executable('generate-corpus',
  files('generate/main.c', 'generate/parts.c', 'generate/png.c', 'generate/small.c',
        'generate/tower.c', 'generate/types.c'),
  dependencies: sdtf_static_dep)
