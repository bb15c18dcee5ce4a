core_sources += files(
  'assets.c', 'losses.c', 'models.c', 'restore.c', 'restore_head.c', 'restore_objects.c',
  'shapes.c', 'values.c')
