core_sources += files('asset.c', 'attribute_reader.c', 'attributes.c', 'cursor.c', 'fields.c',
                      'lookup.c', 'open.c', 'paged.c', 'records.c', 'skeleton.c', 'skim.c',
                      'type_names.c')
if for_wasm
  core_sources += files('survey.c')
endif
