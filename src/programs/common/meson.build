cli_sources += files('buffer.c', 'console.c', 'csv.c', 'figures.c', 'hash.c', 'media.c', 'model.c', 'names.c',
  'numbers.c', 'records.c', 'table.c', 'text.c', 'visit.c')
