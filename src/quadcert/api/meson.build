install_headers(
  '../boost_test.hpp',
  '../check.hpp',
  '../errors.hpp',
  '../integrate.hpp',
  '../quadcert.hpp',
  '../rule.hpp',
  '../types.hpp',
  subdir: 'quadcert',
)

exports = files('exports.map')
quadcert_lib = shared_library(
  'quadcert',
  files('call.cpp', 'check.cpp', 'integrate.cpp', 'rule.cpp'),
  dependencies: engine_dep,
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cpp.get_supported_link_arguments(
    '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  ),
  link_depends: exports,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
quadcert_dep = declare_dependency(link_with: quadcert_lib, include_directories: source_root)
meson.override_dependency('quadcert', quadcert_dep)

import('pkgconfig').generate(
  quadcert_lib,
  description: 'Certified quadrature rules, integrals and table checks (C++20)',
)
