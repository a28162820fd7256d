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
  'lut-cmd-station.c',
  'lut-cmd-verify.c',
)
cli_deps = [devices_dep]
if sqlite.found()
  cli_sources += files(
    'lut-cmd-station-job.c',
    'lut-cmd-station-records.c',
    'lut-cmd-station-report.c',
    'lut-cmd-station-run.c',
  )
  cli_deps += station_dep
endif

cli_lib = static_library('lut-cli', cli_sources, dependencies: cli_deps)
cli_dep = declare_dependency(link_with: cli_lib, dependencies: cli_deps)

if meson.can_run_host_binaries()
  manual = executable('lut-manual', 'lut-manual.c', dependencies: cli_dep)
  custom_target(
    'man-page',
    output: 'lutc.1',
    command: [manual, 'man'],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
  custom_target(
    'bash-completion',
    output: 'lutc',
    command: [manual, 'bash'],
    capture: true,
    install: true,
    install_dir: get_option('datadir') / 'bash-completion' / 'completions',
  )
endif
