station_test_dep = declare_dependency(
  link_with: static_library(
    'lut-test-station',
    'lut-test-station.c',
    dependencies: [test_dep, station_dep],
  ),
  dependencies: [test_dep, station_dep],
)

foreach name : ['crash', 'job', 'records', 'run', 'sockets']
  program = executable('test-station-' + name, 'test-@0@.c'.format(name), dependencies: station_test_dep)
  test(name, program, suite: 'station', kwargs: test_defaults)
endforeach

# Set where the end-to-end tests have all that they need.
if is_variable('usb_env')
  test(
    'bridges',
    umockdev_wrapper,
    args: executable(
      'test-station-bridges',
      '../e2e/lut-test-usbfs.c',
      'test-bridges.c',
      dependencies: [station_test_dep, pico_dep, umockdev],
    ),
    suite: 'station',
    kwargs: test_defaults + {'env': usb_env, 'depends': [lutc, bridge_uf2]},
  )
endif

xvfb_run = find_program('xvfb-run', required: false)
if have_editor and xvfb_run.found() and find_program('xdotool', required: false).found()
  test(
    'view',
    xvfb_run,
    args: [
      '-a',
      '-s', '-screen 0 1366x768x24',
      executable('test-station-view', 'test-view.c', dependencies: [station_test_dep, station_view_dep]),
    ],
    env: {
      # GTK and fontconfig keep memory until the end.
      'ASAN_OPTIONS': 'detect_leaks=0',
      'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
      'GDK_BACKEND': 'x11',
      'GSETTINGS_BACKEND': 'memory',
      'GSK_RENDERER': 'cairo',
      'GTK_A11Y': 'none',
    },
    suite: 'station',
    protocol: 'tap',
    timeout: 300,
    depends: [lutc, lutc_editor],
  )
endif

benchmark(
  'station',
  executable('bench-station', '../bench/bench-station.c', dependencies: station_dep),
  timeout: 900,
)
