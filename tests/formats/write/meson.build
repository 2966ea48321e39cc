suites += [
  'formats/write/charts',
  'formats/write/drawing',
  'formats/write/grid',
  'formats/write/long_records',
  'formats/write/number',
  'formats/write/output',
  'formats/write/picture',
  'formats/write/pieces',
  'formats/write/png',
  'formats/write/prj',
  'formats/write/results',
  'formats/write/vtk',
]

wrap_waits = '-Wl,--wrap=' + (on_windows ? '__imp_FlushFileBuffers' : 'fsync')
test(
  'formats/write/durability',
  executable('formats_write_durability', 'durability.c', dependencies: support, link_args: wrap_waits),
  timeout: 600,
)
