test_args = [
  '-DLUT_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  '-DLUT_BUILD_DIR="@0@"'.format(meson.project_build_root()),
]
test_lib = static_library(
  'lut-test',
  files(
    'lut-test-chip.c',
    'lut-test.c',
    'lut-test-layout.c',
    'lut-test-random.c',
    'lut-test-sketch.c',
  ),
  c_args: test_args,
  dependencies: devices_dep,
)
test_dep = declare_dependency(link_with: test_lib, compile_args: test_args, dependencies: devices_dep)

test_env = environment()
test_env.set('G_DEBUG', 'gc-friendly')
test_env.set('G_SLICE', 'always-malloc')
test_env.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')
test_defaults = {'env': test_env, 'protocol': 'tap', 'timeout': 300, 'depends': lutc}

# FOLDER/NAME is the program FOLDER/test-NAME.c.
plain_tests = [
  'app/docs',
  'app/install',
  'app/main-job',
  'devices/chip',
  'devices/emu',
  'devices/refresh',
  'formats/build',
  'formats/decompile',
  'formats/diff',
  'formats/export',
  'formats/import',
  'formats/png',
  'formats/profiles',
  'formats/project',
  'formats/round-trip',
  'formats/text',
  'lib/edits',
  'lib/lint',
  'lib/plan',
  'lib/preview',
  'lib/probe',
]
foreach path : plain_tests
  folder = path.split('/')[0]
  name = path.split('/')[1]
  program = executable(
    'test-@0@-@1@'.format(folder, name),
    '@0@/test-@1@.c'.format(folder, name),
    dependencies: test_dep,
  )
  test(name, program, suite: folder, kwargs: test_defaults)
endforeach

foreach name : ['burn', 'sweep']
  program = executable(
    'test-devices-' + name,
    'devices/test-@0@.c'.format(name),
    'devices/burn-fixture.c',
    dependencies: test_dep,
  )
  test(name, program, suite: 'devices', kwargs: test_defaults)
endforeach

foreach name : ['build', 'check', 'import', 'probe']
  program = executable('bench-' + name, 'bench/bench-@0@.c'.format(name), dependencies: test_dep)
  benchmark(name, program, depends: lutc, timeout: 1800)
endforeach

subdir('editor')
subdir('firmware-bridge')
subdir('fuzz')
if arm_gcc.found()
  subdir('e2e')
endif
if sqlite.found()
  subdir('station')
endif
