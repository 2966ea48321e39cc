suites += [
  'formats/read/fields',
  'formats/read/gaps',
  'formats/read/grid',
  'formats/read/number',
  'formats/read/projection',
  'formats/read/rain',
  'formats/read/series',
  'formats/read/text',
]

program = executable('formats_read_terrain', 'terrain.c', '../../team/threads.c', dependencies: support)
test('formats/read/terrain', program, timeout: 600)
