subdir('read')
subdir('case')
subdir('write')
subdir('picture')
