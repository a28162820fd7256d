cli_sources = files(
  'lut-cli.c',
  'lut-cli-content.c',
  'lut-cli-device.c',
  'lut-cli-help.c',
  'lut-cli-image.c',
  'lut-cli-inputs.c',
  'lut-cli-options.c',
  'lut-cli-output.c',
  'lut-cli-table.c',
  'lut-cmd-balance.c',
  'lut-cmd-build.c',
  'lut-cmd-burn.c',
  'lut-cmd-check.c',
  'lut-cmd-decompile.c',
  'lut-cmd-devices.c',
  'lut-cmd-import.c',
  'lut-cmd-diff.c',
  'lut-cmd-map.c',
  'lut-cmd-new.c',
  'lut-cmd-panels.c',
  'lut-cmd-probe.c',
  'lut-cmd-preview.c',
  'lut-cmd-read.c',
  'lut-cmd-refresh.c',
  'lut-cmd-scale.c',
  'lut-cmd-selftest.c',
  'lut-cmd-vcom.c',
  'lut-cmd-verify.c',
)
cli_deps = [devices_dep]

cli_lib = static_library('lut-cli', cli_sources, dependencies: cli_deps)
cli_dep = declare_dependency(link_with: cli_lib, dependencies: cli_deps)
