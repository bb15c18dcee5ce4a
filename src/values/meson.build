core_sources += files('list.c', 'pattern.c', 'shapes.c', 'spellings.c', 'typed.c')
