suites += {'geometry': files('api.c', 'breps.c', 'curves.c', 'meshes.c', 'triangulation.c', 'values.c')}
script_depends += executable('geometry-dump', 'dump.c', dependencies: sdtf_static_dep)
script_depends += executable('geometry-compare', 'compare.c', 'meshes.c', dependencies: sdtf_static_dep,
  include_directories: '../../../src')
foreach name : ['rhino', 'damage', 'meshing', 'export', 'commands']
  scripts += {'geometry-' + name: files('test_' + name + '.py')}
endforeach
