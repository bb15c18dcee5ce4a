core_sources += files(
  'math/map.c', 'math/polygon.c', 'math/transforms.c', 'math/triangulation.c',
  'shape/builder.c', 'shape/curves.c', 'shape/measure.c', 'shape/shape.c',
  'values/gs_objects.c', 'values/primitives.c',
  'rhino/archive.c', 'rhino/curve.c', 'rhino/decoder.c', 'rhino/describe.c', 'rhino/draw.c',
  'rhino/mesh.c', 'rhino/model.c', 'rhino/object.c', 'rhino/stored.c',
  'items/cache.c', 'items/geometry.c', 'items/item.c', 'items/reading.c', 'items/tally.c',
  'export/export.c', 'export/glb.c', 'export/merge.c', 'export/meshes.c', 'export/obj.c')
