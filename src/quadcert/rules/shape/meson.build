engine_sources += files('mapped_rule.cpp', 'short_arithmetic.cpp')
