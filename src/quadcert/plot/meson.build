engine_sources += files('escape.cpp', 'plot.cpp', 'scale.cpp')
