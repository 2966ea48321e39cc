sources += files(
  'contacts.c',
  'create.c',
  'edges.c',
  'geometry.c',
  'grids.c',
  'locate.c',
  'order.c',
  'polygons.c',
  'boundary_faces.c',
)
