engine_sources += files('decode_text.cpp')
