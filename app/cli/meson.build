cli_sources = files(
  'lut-cli.c',
  'lut-cli-help.c',
  'lut-cli-options.c',
  'lut-cli-output.c',
  'lut-cli-table.c',
)
cli_deps = [devices_dep]

cli_lib = static_library('lut-cli', cli_sources, dependencies: cli_deps)
cli_dep = declare_dependency(link_with: cli_lib, dependencies: cli_deps)
