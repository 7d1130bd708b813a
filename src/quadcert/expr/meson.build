engine_sources += files(
  'builtins.cpp',
  'exact.cpp',
  'expression.cpp',
  'lexer.cpp',
  'parse_constant.cpp',
  'parser.cpp',
  'tape.cpp',
)
