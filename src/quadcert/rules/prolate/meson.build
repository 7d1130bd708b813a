engine_sources += files('families.cpp')
