foreach tool : ['c++', 'nm', 'objdump', 'pkg-config']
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
tools = {'CC': ' '.join(cc.cmd_array()), 'CXX': 'c++'}

# Sanitizers add libraries, symbols and variables of their own.
if get_option('b_sanitize') == 'none'
  checks += {
    'dependencies': [libswe.get_shared_lib()],
    'prefixes': [libswe.get_static_lib()],
    'globals': [libswe.get_static_lib()],
  }
endif

foreach name, arguments : checks
  test('package/' + name, find_program(name + '.sh'), args: arguments, env: tools, timeout: 600)
endforeach
