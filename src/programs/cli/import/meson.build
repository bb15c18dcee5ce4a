# Tables and lines of JSON as the input of sdtf convert. The fuzzers take all but the flags.
import_sources = files('cells.c', 'columns.c', 'decode.c', 'job.c', 'keys.c', 'layout.c', 'lines.c',
  'records.c', 'rows.c', 'table.c', 'tree.c')
cli_sources += import_sources + files('import.c')
