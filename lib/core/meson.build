sources += files(
  'cpu.c',
  'error.c',
  'maths.c',
  'memory.c',
  'names.c',
  'pool.c',
  'portable.c',
  'root.c',
)
