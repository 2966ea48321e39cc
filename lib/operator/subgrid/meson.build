sources += files(
  'cells.c',
  'edges.c',
  'inner_faces.c',
  'kernels_avx2.c',
  'kernels_avx512.c',
  'kernels_baseline.c',
  'layout.c',
  'operator.c',
)
