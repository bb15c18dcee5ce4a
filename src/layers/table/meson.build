core_sources += files('column.c', 'groups.c', 'stats.c', 'short_sum.c', 'adder.c', 'sum.c',
                      'places.c', 'totals.c', 'fields.c', 'rows.c', 'cells.c', 'survey.c',
                      'tape.c', 'table.c', 'arrow.c', 'batch.c', 'stream.c')
core_sources += files(layers['geometry'] ? 'measures.c' : 'unmeasured.c')
