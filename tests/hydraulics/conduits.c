#include "conduits.h"
void add_tests(TCase *tests) { (void)tests; }
