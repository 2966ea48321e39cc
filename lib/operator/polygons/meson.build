sources += files(
  'beyond.c',
  'correct.c',
  'faces.c',
  'layout.c',
  'operator.c',
  'reconstruct.c',
  'terms.c',
  'update.c',
  'wake.c',
  'weights.c',
)
