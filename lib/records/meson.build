sources += files(
  'gauges.c',
  'ledger.c',
  'maxima.c',
)
