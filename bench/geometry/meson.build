executable('triangles', 'triangles.c', dependencies: sdtf_static_dep)
