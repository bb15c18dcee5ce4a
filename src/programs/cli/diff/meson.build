cli_sources += files('align.c', 'changes.c', 'content.c', 'diff.c', 'digest.c', 'fields.c', 'join.c',
  'objects.c', 'pair.c', 'tree.c')
