usb_id = get_option('usb_id').to_lower().split(':')
assert(
  usb_id.length() == 2 and usb_id[0].substring(3) != '' and usb_id[1].substring(3) != '' and
  usb_id[0].substring(4) == '' and usb_id[1].substring(4) == '',
  'usb_id must be VVVV:PPPP, in hex',
)
config.set('LUT_USB_VENDOR', '0x' + usb_id[0])
config.set('LUT_USB_PRODUCT', '0x' + usb_id[1])
# JJ.M.N in binary-coded decimal, as USB has it.
config.set('LUT_FIRMWARE_BCD', '0x010')

bridge_core_sources = files(
  'core/lut-bridge.c',
  'core/lut-bridge-ops.c',
  'core/lut-bridge-panel.c',
  'core/lut-bridge-time.c',
  'core/lut-bridge-vpp.c',
)

# For this machine too, where the tests give it a board.
bridge_core_lib = static_library(
  'lut-bridge-core',
  bridge_core_sources,
  include_directories: root,
  build_by_default: false,
)

arm_gcc = find_program('arm-none-eabi-gcc', required: get_option('firmware'), native: true)
if not arm_gcc.found()
  subdir_done()
endif
arm_objcopy = find_program('arm-none-eabi-objcopy', native: true)

# Meson has one C compiler a machine, so the ARM one is called by hand. Link-time optimisation
# turns the core's calls for single pins into single instructions.
arm_args = [
  '-mcpu=cortex-m0plus', '-mthumb', '-std=gnu11', '-O2', '-g', '-flto', '-ffreestanding',
  '-Wall', '-Wextra', '-Wno-unused-parameter', '-Wno-missing-field-initializers',
  '-Wmissing-prototypes', '-Wshadow', '-Wvla',
  '-I' + meson.project_source_root(), '-I' + meson.project_build_root(),
] + (get_option('werror') ? ['-Werror'] : [])
arm_compiler = generator(
  arm_gcc,
  output: '@BASENAME@.o',
  depfile: '@BASENAME@.d',
  arguments: arm_args + ['-MD', '-MF', '@DEPFILE@', '-c', '@INPUT@', '-o', '@OUTPUT@'],
)
linker_script = files('rp2040/lut-rp2040.ld')

bridge_elf = custom_target(
  input: arm_compiler.process(
    bridge_core_sources,
    'rp2040/lut-rp2040-board.c',
    'rp2040/lut-rp2040-boot.S',
    'rp2040/lut-rp2040-descriptors.c',
    'rp2040/lut-rp2040-main.c',
    'rp2040/lut-rp2040-requests.c',
    'rp2040/lut-rp2040-system.c',
    'rp2040/lut-rp2040-usb.c',
  ),
  output: 'lutc-bridge.elf',
  depend_files: linker_script,
  command: [
    arm_gcc, arm_args, '-nostdlib', '-T', linker_script, '@INPUT@', '-lgcc', '-o', '@OUTPUT@',
  ],
)
bridge_bin = custom_target(
  input: bridge_elf,
  output: 'lutc-bridge.bin',
  command: [arm_objcopy, '-O', 'binary', '@INPUT@', '@OUTPUT@'],
)
bridge_uf2 = custom_target(
  input: bridge_bin,
  output: 'lutc-bridge.uf2',
  command: [executable('lut-uf2', 'lut-uf2.c', include_directories: root, native: true), '@INPUT@'],
  capture: true,
  build_by_default: true,
  install: true,
  install_dir: get_option('datadir') / 'lutc',
)
