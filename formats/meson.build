formats_deps = [model_dep, cjson, libpng]
formats_lib = static_library(
  'lut-formats',
  files(
    'lut-build.c',
    'lut-cells.c',
    'lut-commands-text.c',
    'lut-controller-read.c',
    'lut-dump.c',
    'lut-file.c',
    'lut-hex.c',
    'lut-ihex.c',
    'lut-json-places.c',
    'lut-json.c',
    'lut-otp-codec.c',
    'lut-otp-map-read.c',
    'lut-panel-read.c',
    'lut-profile-reader.c',
    'lut-profiles.c',
    'lut-project-from-commands.c',
    'lut-project-read.c',
    'lut-project-to-commands.c',
    'lut-project-write.c',
    'lut-text.c',
  ),
  resources,
  dependencies: formats_deps,
)
formats_dep = declare_dependency(link_with: formats_lib, dependencies: formats_deps)
