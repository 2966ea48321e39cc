test('examples/demo', find_program('demo.sh'), args: [swe_run, demo_folder], timeout: 600)
test('examples/flood', find_program('flood.sh'), args: [flood_example, demo_folder], timeout: 600)
test('examples/pond', find_program('pond.sh'), args: pond_example, timeout: 600)
