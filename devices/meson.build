devices_sources = files(
  'lut-burn.c',
  'lut-burn-guard.c',
  'lut-chip-display.c',
  'lut-chip-glass.c',
  'lut-chip-otp.c',
  'lut-chip-power.c',
  'lut-chip-waveform.c',
  'lut-chip.c',
  'lut-device.c',
  'lut-dry-run.c',
  'lut-emu-open.c',
  'lut-emu-socket.c',
  'lut-emu.c',
  'lut-fault-parse.c',
  'lut-fault.c',
  'lut-link.c',
  'lut-otp-read.c',
  'lut-programmer.c',
  'lut-refresh.c',
  'lut-selftest.c',
  'lut-sense.c',
  'lut-trace.c',
  'lut-usb-link.c',
  'lut-usb-programmer.c',
  'lut-usb-session.c',
  'lut-usb-state.c',
  'lut-vcom.c',
)
devices_deps = [formats_dep]
if libusb.found()
  devices_sources += files('lut-usb.c')
  devices_deps += libusb
endif

devices_lib = static_library('lut-devices', devices_sources, dependencies: devices_deps)
devices_dep = declare_dependency(link_with: devices_lib, dependencies: devices_deps)
