model = source_fixtures + files('model.c')
suites += {'buffers': model + files('external.c', 'sources.c', 'stream.c', 'transport.c', 'views.c')}
