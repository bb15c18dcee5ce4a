suites += {'scan': files('stats.c', 'totals.c')}
