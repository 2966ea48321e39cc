suites += [
  'io/write/charts',
  'io/write/drawing',
  'io/write/grid',
  'io/write/long_records',
  'io/write/number',
  'io/write/output',
  'io/write/picture',
  'io/write/png',
  'io/write/prj',
  'io/write/results',
  'io/write/vtk',
]

wrap_waits = '-Wl,--wrap=' + (on_windows ? '__imp_FlushFileBuffers' : 'fsync')
test(
  'io/write/durability',
  executable('io_write_durability', 'durability.c', dependencies: support, link_args: wrap_waits),
  timeout: 600,
)
