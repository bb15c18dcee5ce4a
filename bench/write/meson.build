executable('numbers', 'numbers.c', dependencies: sdtf_static_dep)
