executable('faces', 'faces.c', dependencies: sdtf_static_dep)
executable('edit', 'edit.c', dependencies: sdtf_static_dep)
