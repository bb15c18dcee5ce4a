suites += {'table': files('arrow.c', 'stats.c', 'totals.c')}
