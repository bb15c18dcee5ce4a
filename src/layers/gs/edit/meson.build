core_sources += files(
  'facts.c', 'frames.c', 'holders.c', 'import.c', 'lifetime.c', 'meanings.c', 'moves.c',
  'objects.c', 'save.c', 'save_meanings.c', 'settle.c', 'sketch.c', 'twins.c', 'weld.c', 'wires.c',
  'words.c')
