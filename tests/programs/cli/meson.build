script_depends += executable('dump', 'dump.c', dependencies: sdtf_static_dep)

foreach name : ['samples', 'bad_input', 'usage', 'listing', 'notes', 'ordinary', 'safety', 'extract',
                'index', 'streams', 'totals']
  scripts += {'cli-' + name.replace('_', '-'): files('test_' + name + '.py')}
endforeach
subdir('diff')
subdir('import')
