sources += files(
  'cells.c',
  'deflate.c',
  'grid.c',
  'huffman.c',
  'quote.c',
  'records.c',
  'summary.c',
  'vtk.c',
  'vtk_array.c',
  'vtk_grid.c',
)
