suites += ['io/mesh/gmsh', 'io/mesh/sample', 'io/mesh/sms']
