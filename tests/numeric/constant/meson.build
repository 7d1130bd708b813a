unit_suites += {'name': 'constant', 'sources': files('constant_test.cpp')}
