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

benchmark(
  'station',
  executable('bench-station', '../bench/bench-station.c', dependencies: station_dep),
  timeout: 900,
)
