# Tables and lines of JSON as the input of sdtf convert.
cli_sources += files('cells.c', 'columns.c', 'decode.c', 'import.c', 'job.c', 'keys.c', 'layout.c',
  'lines.c', 'records.c', 'rows.c', 'table.c', 'tree.c')
