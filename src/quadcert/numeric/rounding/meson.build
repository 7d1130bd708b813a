engine_sources += files(
  'binary.cpp',
  'binary_text.cpp',
  'decimal.cpp',
  'json_string.cpp',
  'printed_ball.cpp',
)
