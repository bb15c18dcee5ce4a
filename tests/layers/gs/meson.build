suites += {'gs': files('test_draft.c', 'test_edit.c', 'test_model.c')}
script_depends += executable('gs-dump', 'dump.c', dependencies: sdtf_static_dep)
foreach name : ['peers', 'bad_input', 'command', 'cases', 'excerpts', 'convert']
  scripts += {'gs-' + name.replace('_', '-'): files('test_' + name + '.py')}
endforeach
