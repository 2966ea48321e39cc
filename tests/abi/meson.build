older_flux = shared_module('older_flux', 'older_flux.c', dependencies: libm)
test(
  'abi/older_plugin',
  executable(
    'abi_older_plugin',
    'older_plugin.c',
    dependencies: [support, cc.find_library('dl', required: false)],
  ),
  env: {'SWE_PLUGIN': older_flux.full_path()},
  depends: older_flux,
)

# Only `./run abi` links it. It is compiled here so that it stays in step with the library.
static_library('abi_names', 'names.c', include_directories: private_include, dependencies: swe_static_dep)
