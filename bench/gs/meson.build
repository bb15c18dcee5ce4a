executable('faces', 'faces.c', dependencies: sdtf_static_dep)
