core_sources += files(
  'attributes.c', 'build.c', 'draft.c', 'excerpt.c', 'export.c', 'export_objects.c',
  'export_sets.c', 'fields.c', 'groups.c', 'hierarchy.c', 'load.c', 'model.c', 'obj.c', 'open.c',
  'printer.c', 'problems.c', 'ranges.c', 'reader.c', 'references.c', 'released.c', 'semantics.c',
  'survey.c', 'tables.c', 'topology.c')
subdir('edit')
subdir('convert')
