crossley = declare_dependency(
  link_with: static_library(
    'crossley',
    '../../bench/papers/crossley_cases.c',
    '../../bench/papers/crossley_runs.c',
    include_directories: public_include,
  ),
  include_directories: include_directories('../../bench/papers'),
)

foreach name : ['crossley_smooth', 'crossley_jumps', 'crossley_unsteady']
  test('papers/' + name, executable(name, name + '.c', dependencies: [crossley, support]), timeout: 600)
endforeach
