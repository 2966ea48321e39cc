test('matrix/pairs', executable('matrix', 'matrix.c', 'pairs.c', dependencies: support), timeout: 900, priority: 10)

if meson.is_cross_build()
  subdir_done()
endif
test(
  'matrix/table',
  find_program('table.sh'),
  args: [executable('table', 'table.c', 'pairs.c', dependencies: swe_static_dep), files('../../docs/compositions.md')],
  timeout: 300,
)
