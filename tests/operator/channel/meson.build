suites += [
  'operator/channel/arrays',
  'operator/channel/boundaries',
  'operator/channel/determinism',
  'operator/channel/forcing',
  'operator/channel/networks',
  'operator/channel/rest',
  'operator/channel/terrain',
]
