python_environment = {
  'SWE_LIBRARY': libswe.get_shared_lib().full_path(),
  'SWE_RUN': swe_run.full_path(),
  'SWE_RUN_LIBRARY': swe_run_for_python.full_path(),
  'SWE_GDAL': gdal.found() ? libswe_gdal.get_shared_lib().full_path() : '',
  'CC': ' '.join(cc.cmd_array()),
  'SANITIZERS': get_option('b_sanitize'),
}
groups = {
  'api': ['declarations', 'meshes', 'stepper', 'snapshots', 'exact', 'plugins', 'solver', 'bmi', 'coasts'],
  'misuse': ['misuse', 'threads', 'formats', 'structures'],
}
# Matplotlib and GDAL throw C++ exceptions, which a preloaded sanitizer cannot pass on.
if get_option('b_sanitize') == 'none'
  groups += {'examples': ['plot', 'examples', 'manual', 'frames']}
  groups += {'gis': ['providers', 'gis', 'command'], 'rain': ['rain'], 'pixels': ['pixels']}
endif

foreach group, topics : groups
  topic_files = []
  foreach topic : topics
    topic_files += files('test_' + topic + '.py')
  endforeach
  test(
    'python/' + group,
    find_program('pytest.sh'),
    args: topic_files,
    env: python_environment,
    depends: [libswe.get_shared_lib(), swe_run, swe_run_for_python],
    timeout: 600,
  )
endforeach
