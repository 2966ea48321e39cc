suites += ['io/case/build', 'io/case/faults', 'io/case/settings']
