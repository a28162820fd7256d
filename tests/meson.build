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
  'devices/chip',
  'devices/emu',
  'devices/refresh',
  'formats/png',
  'app/install',
  'app/main-job',
  'formats/build',
  'formats/export',
  'formats/decompile',
  'formats/diff',
  'formats/profiles',
  'formats/project',
  'formats/import',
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
benchmark('check', executable('bench-check', 'bench/bench-check.c', dependencies: test_dep), kwargs: test_defaults)
subdir('editor')
subdir('firmware-bridge')
if arm_gcc.found()
  subdir('e2e')
endif
if sqlite.found()
  subdir('station')
endif

benchmark('build', executable('bench-build', 'bench/bench-build.c', dependencies: test_dep), kwargs: test_defaults)
subdir('fuzz')
benchmark('import', executable('bench-import', 'bench/bench-import.c', dependencies: formats_dep), timeout: 900)
benchmark('probe', executable('bench-probe', 'bench/bench-probe.c', dependencies: test_dep), timeout: 1800)
