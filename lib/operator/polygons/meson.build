sources += files(
  'beyond.c',
  'correct.c',
  'drain.c',
  'faces.c',
  'layout.c',
  'operator.c',
  'reconstruct.c',
  'slopes.c',
  'terms.c',
  'update.c',
  'wake.c',
  'weights.c',
)
