executable('triangles', 'triangles.c', dependencies: sdtf_static_dep)
executable('solids', 'solids.c', dependencies: [sdtf_static_dep, cc.find_library('m', required: false)])

# Debian's OpenCASCADE has no pkg-config file. Only ./dev bench and ./dev lint install it.
occt_headers = '/usr/include/opencascade'
if (import('fs').is_file(occt_headers / 'BRepMesh_IncrementalMesh.hxx')
    and import('fs').is_file(occt_headers / 'NCollection_AliasedArray.hxx'))
  executable('opencascade', 'opencascade.cpp', cpp_args: [peer_flags, '-isystem' + occt_headers],
    link_args: ['-lTKMesh', '-lTKPrim', '-lTKTopAlgo', '-lTKBRep', '-lTKMath', '-lTKernel'])
endif
