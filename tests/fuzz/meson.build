# Only `./run fuzz` links it. It is compiled here so that it stays in step with the library.
static_library(
  'fuzz_parsers',
  'parsers.c',
  'snapshot.c',
  include_directories: private_include,
  dependencies: swe_static_dep,
)
