foreach suite : ['tables', 'banks']
  program = executable(
    'mesh_subgrid_' + suite,
    suite + '.c',
    'terrains.c',
    '../../team/threads.c',
    dependencies: support,
  )
  test('mesh/subgrid/' + suite, program, timeout: 600)
endforeach
