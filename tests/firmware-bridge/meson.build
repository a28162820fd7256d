fixture_dep = declare_dependency(
  link_with: static_library(
    'lut-test-board',
    'lut-test-board.c',
    'lut-test-fixture.c',
    objects: bridge_core_lib.extract_all_objects(recursive: false),
    dependencies: test_dep,
  ),
  dependencies: test_dep,
)

foreach name : ['frames', 'link', 'selftest']
  program = executable(
    'test-firmware-bridge-' + name,
    'test-@0@.c'.format(name),
    name == 'frames' ? 'fuzz-frames.c' : [],
    dependencies: fixture_dep,
  )
  test(name, program, suite: 'firmware-bridge', kwargs: test_defaults)
endforeach

if cc.get_id() == 'clang'
  executable(
    'fuzz-frames',
    'fuzz-frames.c',
    link_args: '-fsanitize=fuzzer',
    dependencies: fixture_dep,
    build_by_default: false,
  )
endif
