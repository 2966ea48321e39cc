foreach name : ['crossley_smooth', 'crossley_jumps', 'crossley_unsteady']
  test('papers/' + name, executable(name, name + '.c', dependencies: [paper_cases, support]), timeout: 600)
endforeach

foreach name : ['lin', 'chamsri']
  program = executable(name, name + '.c', 'figures.c', dependencies: [paper_cases, support])
  test('papers/' + name, program, timeout: 600)
endforeach
