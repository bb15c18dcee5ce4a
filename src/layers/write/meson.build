core_sources += files('base64.c', 'compress.c', 'convert.c', 'datum.c', 'digits.c',
                      'encode.c', 'guard.c', 'hints.c', 'index.c', 'items.c', 'job.c', 'nodes.c', 'new_asset.c',
                      'repack.c', 'rewrite.c', 'rope.c', 'spool.c', 'subset.c', 'target.c', 'task.c',
                      'views.c', 'writer.c')
