subdir('read')
subdir('mesh')
subdir('case')
subdir('write')
