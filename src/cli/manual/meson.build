write_manual = executable(
  'write-manual',
  files('bash_completion.cpp', 'main.cpp', 'manual_page.cpp'),
  dependencies: cli_dep,
)
manual_page = custom_target(
  output: 'quadcert.1',
  command: [write_manual, 'man'],
  capture: true,
  install: true,
  install_dir: get_option('mandir') / 'man1',
)
bash_completion = custom_target(
  output: 'quadcert',
  command: [write_manual, 'bash'],
  capture: true,
  install: true,
  install_dir: get_option('datadir') / 'bash-completion/completions',
)
