gnome = import('gnome')

# Looked up through lut_get_resource(), so that the linker keeps it in static builds.
resources = gnome.compile_resources('lut-resources', 'lutc.gresource.xml', c_name: 'lut')
configure_file(
  input: '60-lutc.rules.in',
  output: '60-lutc.rules',
  configuration: {'VENDOR': usb_id[0], 'PRODUCT': usb_id[1]},
  install: libusb.found() and host_machine.system() == 'linux',
  install_dir: 'lib/udev/rules.d',
)

install_subdir('examples', install_dir: get_option('datadir') / 'lutc')
install_subdir('schemas', install_dir: get_option('datadir') / 'lutc')
# Compiled in; these copies are for users to start their own profiles from.
install_subdir('controllers', install_dir: get_option('datadir') / 'lutc')
install_subdir('panels', install_dir: get_option('datadir') / 'lutc')
