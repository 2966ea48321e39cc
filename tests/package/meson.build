foreach tool : ['c++', 'cmake', 'meson', 'nm', 'objdump', 'pkg-config']
  if not find_program(tool, required: get_option('tests')).found()
    subdir_done()
  endif
endforeach

include_folder = meson.project_source_root() / 'include'
checks = {
  'soname': [libswe.get_shared_lib()],
  'exports': [libswe.get_shared_lib(), include_folder],
  'imports': [libswe.get_shared_lib()],
  'headers': [include_folder],
  'faults': [],
}
uses = ['shared', 'plugins', 'swe-run']
manual_uses = ['handles']
tools = {'CC': ' '.join(cc.cmd_array()), 'CXX': 'c++', 'LDFLAGS': ''}

# Sanitizers add libraries, symbols and variables of their own, and cannot be linked with -static.
if get_option('b_sanitize') == 'none'
  uses += 'static'
  manual_uses += ['cpp', 'cmake', 'cmake-from-c', 'subproject', 'bmi']
  checks += {
    'dependencies': [libswe.get_shared_lib()],
    'prefixes': [libswe.get_static_lib()],
    'globals': [libswe.get_static_lib()],
  }
else
  tools += {'LDFLAGS': '-fsanitize=' + get_option('b_sanitize')}
endif

foreach name, arguments : checks
  test('package/' + name, find_program(name + '.sh'), args: arguments, env: tools, timeout: 600)
endforeach

foreach use : uses
  test(
    'package/installed-' + use,
    find_program('installed.sh'),
    args: [use, meson.project_build_root(), meson.project_source_root() / 'examples'],
    env: tools,
    depends: [libswe.get_shared_lib(), libswe.get_static_lib(), swe_run],
    timeout: 600,
  )
endforeach

if gdal.found()
  test(
    'package/installed-gdal',
    find_program('gdal.sh'),
    args: [meson.project_build_root(), meson.project_source_root()],
    env: tools,
    depends: [libswe.get_shared_lib(), libswe_gdal.get_shared_lib(), libswe_gdal.get_static_lib(), swe_run],
    timeout: 600,
  )
endif

foreach use : manual_uses
  test(
    'package/manual-' + use,
    find_program('manual.sh'),
    args: [use, meson.project_build_root(), meson.project_source_root()],
    env: tools + {'PREFIX': get_option('prefix')},
    depends: [libswe.get_shared_lib(), libswe.get_static_lib(), swe_run],
    timeout: 600,
  )
endforeach
