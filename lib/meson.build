model_lib = static_library(
  'lut-model',
  files(
    'lut-bits.c',
    'lut-commands.c',
    'lut-controller.c',
    'lut-describe.c',
    'lut-error.c',
    'lut-facts.c',
    'lut-image.c',
    'lut-limits.c',
    'lut-otp-map.c',
    'lut-project.c',
    'lut-registers.c',
    'lut-report.c',
    'lut-setting.c',
    'lut-stage.c',
    'lut-starter.c',
    'lut-waveform.c',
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
