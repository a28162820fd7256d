station_view_sources = files('lut-station-view-absent.c')
station_view_deps = [devices_dep, gtk]
if sqlite.found()
  station_view_sources = files(
    'lut-operator-window.c',
    'lut-operator-words.c',
    'lut-shift.c',
    'lut-socket-tile.c',
    'lut-station-view.c',
  ) + gnome.compile_resources(
    'lut-station-view-resources',
    'lut-station-view.gresource.xml',
    c_name: 'lut_station_view',
  )
  station_view_deps += station_dep
endif

station_view_dep = declare_dependency(
  link_with: static_library(
    'lut-station-view',
    station_view_sources,
    c_args: editor_args,
    dependencies: station_view_deps,
  ),
  compile_args: editor_args,
  dependencies: station_view_deps,
)
