suites += [
  'operator/subgrid/determinism',
  'operator/subgrid/flows',
  'operator/subgrid/rest',
  'operator/subgrid/sheets',
]
