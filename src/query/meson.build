core_sources += files('bulk.c', 'condition.c', 'filter.c', 'select.c', 'walk.c')
