core_sources += files('deflate.c', 'dialect.c', 'document.c', 'file.c', 'gzip.c', 'header.c',
                      'index.c', 'pages.c', 'sniff.c', 'source.c', 'utf16.c')
