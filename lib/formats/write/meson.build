sources += files(
  'cells.c',
  'deflate.c',
  'gauges.c',
  'grid.c',
  'huffman.c',
  'quote.c',
  'summary.c',
  'vtk.c',
  'vtk_array.c',
  'vtk_grid.c',
)
