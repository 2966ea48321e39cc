# In a cross build Meson might find this machine's GDAL. Only Linux can keep it off the network.
wants_gdal = get_option('gdal').disable_auto_if(meson.is_cross_build()).require(
  host_machine.system() == 'linux',
  error_message: 'libswe-gdal needs Linux',
)
gdal = dependency(
  'gdal',
  version: '>=3.6',
  method: 'pkg-config',
  required: wants_gdal,
  include_type: 'system',
)
if not gdal.found()
  subdir_done()
endif

gdal_include = include_directories('.')
gdal_symbols = meson.current_source_dir() / 'libswe-gdal.map'
libswe_gdal = both_libraries(
  'swe-gdal',
  'arrays.c',
  'confine.c',
  'crs.c',
  'features.c',
  'files.c',
  'format.c',
  'rasters.c',
  'truncation.c',
  'worker.c',
  version: meson.project_version(),
  c_args: '-D_GNU_SOURCE', # for the stat64 of GDAL's headers
  include_directories: [public_include, private_include],
  dependencies: [gdal, libm, threads],
  gnu_symbol_visibility: 'hidden',
  # Its threads outlive a dlclose().
  link_args: ['-Wl,--version-script=' + gdal_symbols, '-Wl,-z,nodelete'],
  link_depends: gdal_symbols,
  install: true,
)
install_headers('swe/gdal.h', subdir: 'swe')

swe_gdal_dep = declare_dependency(
  link_with: libswe_gdal,
  include_directories: [public_include, gdal_include],
)
meson.override_dependency('swe-gdal', swe_gdal_dep)
