install_data('claims.toml', install_dir: data_install_dir)
install_subdir('tables', install_dir: data_install_dir)

run_target(
  'reference-tables',
  command: [
    find_program('python3'),
    files('../scripts/tables.py'),
    quadcert,
    meson.current_source_dir() / 'tables',
  ],
)
