sources += files(
  'flows.c',
  'gauges.c',
  'ledger.c',
  'maxima.c',
  'timeline.c',
)
subdir('pixels')
