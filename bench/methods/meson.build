# tests/papers asserts the untimed figures of the river.
river_case = declare_dependency(sources: files('river.c'), include_directories: include_directories('.'))

executable('methods', 'main.c', 'orders.c', case_driver, dependencies: [river_case, paper_cases, swe_dep, libm])
