suites += ['formats/mesh/contacts', 'formats/mesh/gmsh', 'formats/mesh/sample', 'formats/mesh/sms']
