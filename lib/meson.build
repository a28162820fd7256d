model_lib = static_library(
  'lut-model',
  files(
    'lut-commands.c',
    'lut-error.c',
    'lut-report.c',
    'lut-words.c',
  ),
  include_directories: root,
  dependencies: [gio, libm],
)
model_dep = declare_dependency(
  link_with: model_lib,
  include_directories: root,
  dependencies: [gio, libm],
)
