io_fixtures = files('fixtures.c')
suites += {'io': io_fixtures + files('foreign.c', 'gzip.c', 'header.c', 'mapping.c')}
