core_sources += files(
  'math/map.c', 'math/polygon.c', 'math/transforms.c', 'math/triangulation.c',
  'shape/arcs.c', 'shape/builder.c', 'shape/measure.c', 'shape/shape.c',
  'curved/brep.c', 'curved/curve.c', 'curved/divide.c', 'curved/edges.c', 'curved/face.c',
  'curved/forms.c', 'curved/grid.c', 'curved/mesher.c', 'curved/subd.c',
  'curved/surface.c', 'curved/corners.c', 'curved/inner.c', 'curved/track.c',
  'values/gs_objects.c', 'values/primitives.c',
  'rhino/archive.c', 'rhino/curve.c', 'rhino/decoder.c', 'rhino/describe.c', 'rhino/draw.c',
  'rhino/mesh.c', 'rhino/model.c', 'rhino/object.c', 'rhino/stored.c',
  'rhino/brep.c', 'rhino/subd.c', 'rhino/surface.c',
  'items/cache.c', 'items/geometry.c', 'items/item.c', 'items/reading.c', 'items/tally.c',
  'export/export.c', 'export/glb.c', 'export/merge.c', 'export/meshes.c', 'export/obj.c')
