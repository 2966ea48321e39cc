suites += [
  'operator/channel/arrays',
  'operator/channel/backwater',
  'operator/channel/boundaries',
  'operator/channel/determinism',
  'operator/channel/forcing',
  'operator/channel/networks',
  'operator/channel/reference',
  'operator/channel/rest',
  'operator/channel/rivers',
  'operator/channel/steps',
  'operator/channel/terrain',
]
