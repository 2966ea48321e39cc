suites += ['io/mesh/contacts', 'io/mesh/gmsh', 'io/mesh/sample', 'io/mesh/sms']
