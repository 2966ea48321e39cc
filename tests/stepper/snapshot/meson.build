snapshot_runs = static_library('snapshot_runs', 'runs.c', dependencies: support)
foreach suite : ['continuing', 'refusals', 'stored']
  program = executable(
    'stepper_snapshot_' + suite,
    suite + '.c',
    dependencies: support,
    link_with: snapshot_runs,
  )
  test(
    'stepper/snapshot/' + suite,
    program,
    env: {'SWE_STORED': meson.current_source_dir()},
    timeout: 600,
  )
endforeach
