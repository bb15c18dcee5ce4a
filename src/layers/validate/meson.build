core_sources += files('checker.c', 'findings.c', 'index.c', 'items.c', 'keys.c', 'properties.c', 'root.c',
                      'storage.c', 'tags.c', 'tree.c', 'validate.c')
