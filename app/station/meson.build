station_deps = [devices_dep, sqlite]
station_lib = static_library(
  'lut-station',
  files(
    'lut-db.c',
    'lut-hook.c',
    'lut-station-job-read.c',
    'lut-station-job-write.c',
    'lut-station-job.c',
    'lut-merge.c',
    'lut-record.c',
    'lut-records.c',
    'lut-socket-list.c',
    'lut-socket.c',
    'lut-station-turns.c',
    'lut-station.c',
    'lut-unit-intent.c',
    'lut-unit.c',
    'lut-yield.c',
  ),
  dependencies: station_deps,
)
station_dep = declare_dependency(link_with: station_lib, dependencies: station_deps)
