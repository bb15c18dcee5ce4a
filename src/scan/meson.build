core_sources += files('column.c', 'stats.c', 'tally.c', 'total.c')
