gnome = import('gnome')

# Looked up through lut_get_resource(), so that the linker keeps it in static builds.
resources = gnome.compile_resources('lut-resources', 'lutc.gresource.xml', c_name: 'lut')
