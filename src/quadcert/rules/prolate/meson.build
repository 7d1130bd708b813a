engine_sources += files(
  'band_error.cpp',
  'bandlimited.cpp',
  'eigenpairs.cpp',
  'equations.cpp',
  'estimates.cpp',
  'families.cpp',
  'functions.cpp',
  'rough_rule.cpp',
  'spectrum.cpp',
)
