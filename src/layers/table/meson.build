core_sources += files('column.c', 'groups.c', 'stats.c', 'short_sum.c', 'adder.c', 'sum.c',
                      'totals.c')
if layers['geometry']
  core_sources += files('measures.c')
endif
