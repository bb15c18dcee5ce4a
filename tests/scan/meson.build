suites += {'scan': files('stats.c')}
