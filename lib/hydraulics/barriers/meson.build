sources += files(
  'barriers.c',
  'breaches.c',
  'fluxes.c',
  'host_laws.c',
  'layout.c',
  'mixed.c',
  'shape.c',
  'toes.c',
)
