python3 = find_program('python3', required: get_option('tests'))
if python3.found()
  writer = files('../../scripts/write_julia.py')
  test('julia/declarations', python3, args: ['-B', writer, '--check'])
endif

# Julia cannot load a library that was built with sanitizers.
if get_option('b_sanitize') != 'none'
  subdir_done()
endif

foreach use : ['package', 'manual']
  test(
    'julia/' + use,
    find_program('run.sh'),
    args: [use, meson.project_build_root(), meson.project_source_root()],
    depends: [libswe.get_shared_lib(), libswe.get_static_lib(), swe_run],
    timeout: 600,
  )
endforeach
