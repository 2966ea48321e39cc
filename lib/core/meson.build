sources += files(
  'cpu.c',
  'error.c',
  'fill.c',
  'maths.c',
  'memory.c',
  'names.c',
  'pool.c',
  'portable.c',
  'posix.c',
  'root.c',
  'sparse.c',
  'windows.c',
)
