suites += ['io/read/grid', 'io/read/number', 'io/read/series', 'io/read/text']
