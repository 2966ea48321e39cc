foreach suite : ['results', 'coasts', 'failures', 'layers', 'pools', 'subgrid']
  program = executable(
    'team_' + suite,
    suite + '.c',
    'threads.c',
    dependencies: support,
    link_args: suite == 'failures' ? '-Wl,--wrap=calloc,--wrap=aligned_alloc' : [],
  )
  test('team/' + suite, program, timeout: 600)
endforeach

if mpi.found()
  test('team/mpirun', find_program('mpirun.sh'), args: [swe_run, swe_run_mpi, demo_folder], timeout: 600)
endif
