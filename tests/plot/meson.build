unit_suites += {'name': 'plot', 'sources': files('plot_test.cpp')}
