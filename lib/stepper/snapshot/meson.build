sources += files(
  'cells.c',
  'envelope.c',
  'ledger.c',
  'load_setup.c',
  'methods.c',
  'records.c',
  'run.c',
  'save_setup.c',
  'scheme.c',
  'signature.c',
  'snapshot.c',
)
