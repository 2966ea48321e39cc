foreach name : ['crossley_smooth', 'crossley_jumps', 'crossley_unsteady']
  test('papers/' + name, executable(name, name + '.c', dependencies: [paper_cases, support]), timeout: 600)
endforeach

foreach name : ['lin', 'chamsri', 'crossley_local', 'dissanayake', 'chen']
  program = executable(name, name + '.c', 'figures.c', dependencies: [paper_cases, support])
  test('papers/' + name, program, timeout: 600)
endforeach

test(
  'papers/river',
  executable('river', 'river.c', 'figures.c', dependencies: [river_case, paper_cases, support]),
  timeout: 600,
)
