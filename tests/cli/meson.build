if not meson.is_cross_build()
  test('cli/swe-run', find_program('swe-run.sh'), args: swe_run, timeout: 600)
  test('cli/channels', find_program('channels.sh'), args: swe_run, timeout: 600)
  test('cli/checkpoints', find_program('checkpoints.sh'), args: [swe_run, demo_folder], timeout: 600)
  test('cli/flows', find_program('flows.sh'), args: swe_run, timeout: 600)
  test('cli/folders', find_program('folders.sh'), args: swe_run, timeout: 600)
  test('cli/polygons', find_program('polygons.sh'), args: swe_run, timeout: 600)
  pixel_programs = mpi.found() ? [swe_run, swe_run_mpi] : [swe_run]
  test('cli/pixels', find_program('pixels.sh'), args: pixel_programs, timeout: 600)
endif

cli_parts = executable(
  'cli_parts',
  'parts.c',
  objects: swe_run.extract_objects('options.c', 'platform.c', 'progress.c', 'report.c', 'team_of_one.c'),
  include_directories: include_directories('../../lib/cli'),
  dependencies: support,
)
test('cli/parts', cli_parts, timeout: 600)
