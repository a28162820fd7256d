project(
  'lutc',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wno-unused-parameter',
    '-Wno-missing-field-initializers',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wvla',
  ),
  language: 'c',
)

gio = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
cjson = dependency('libcjson', version: '>= 1.7.15', include_type: 'system')
libpng = dependency('libpng', include_type: 'system')
libm = cc.find_library('m', required: false)
libusb = dependency('libusb-1.0', required: get_option('usb'), include_type: 'system')
sqlite = dependency('sqlite3', required: get_option('station'), include_type: 'system')

doc_dir = get_option('prefix') / get_option('datadir') / 'doc' / 'lutc'

config = configuration_data()
config.set_quoted('LUT_PREFIX', get_option('prefix'))
config.set_quoted('LUT_DOC_DIR', doc_dir)
config.set_quoted('LUT_VERSION', meson.project_version())
config.set10('LUT_HAVE_USB', libusb.found())
config.set10('LUT_HAVE_STATION', sqlite.found())

root = include_directories('.')

subdir('firmware-bridge')
subdir('data')
subdir('lib')
subdir('formats')
subdir('devices')
subdir('app')

configure_file(output: 'lut-config.h', configuration: config)

# Declared here so that the programs land at the top of the build folder.
lutc = executable('lutc', 'app/cli/lut-main.c', dependencies: cli_dep, install: true)
if have_editor
  lutc_editor = executable(
    'lutc-editor',
    'app/editor/lut-main.c',
    dependencies: editor_dep,
    install: true,
  )
endif

install_data('README.md', install_dir: doc_dir)
install_subdir('docs', install_dir: doc_dir)

if get_option('tests')
  subdir('tests')
endif
