core_sources += files(
  'base64.c', 'collector.c', 'compress.c', 'convert.c', 'datum.c', 'digits.c', 'encode.c',
  'guard.c', 'hints.c', 'index.c', 'items.c', 'job.c', 'new_asset.c', 'nodes.c', 'repack.c',
  'rewrite.c', 'rope.c', 'spool.c', 'subset.c', 'target.c', 'task.c', 'views.c', 'writer.c')
