formats_deps = [model_dep, cjson, libpng]
formats_lib = static_library(
  'lut-formats',
  files(
    'lut-commands-text.c',
    'lut-file.c',
    'lut-hex.c',
    'lut-json.c',
    'lut-json-places.c',
    'lut-text.c',
  ),
  dependencies: formats_deps,
)
formats_dep = declare_dependency(link_with: formats_lib, dependencies: formats_deps)
