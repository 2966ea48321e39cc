canal_example = executable('canal', 'canal.c', dependencies: [swe_dep, libm])
flood_example = executable('flood', 'flood.c', dependencies: swe_dep)
pond_example = executable('pond', 'pond.c', dependencies: [swe_dep, libm])
foreach kind : ['flux', 'limiter', 'reconstruction', 'source', 'integrator']
  executable('own-' + kind, 'plugins' / kind + '.c', 'plugins/compare.c', dependencies: [swe_dep, libm])
endforeach

# bench/papers runs Chen's scalar cases with the same code.
scalar_laws = files('scalar/cases.c', 'scalar/law.c')
scalar_include = include_directories('.')
scalar_example = executable('scalar-law', 'scalar/main.c', scalar_laws, dependencies: [swe_dep, libm])

demo_folder = meson.current_source_dir() / 'demo'
river_folder = meson.current_source_dir() / 'river'
