pico_dep = declare_dependency(
  link_with: static_library('lut-test-pico', 'lut-test-pico.c', dependencies: fixture_dep),
  dependencies: fixture_dep,
)

test(
  'pico',
  executable('test-e2e-pico', 'test-pico.c', dependencies: pico_dep),
  suite: 'e2e',
  kwargs: test_defaults + {'depends': bridge_uf2},
)
benchmark(
  'bridge',
  executable('bench-bridge', '../bench/bench-bridge.c', dependencies: pico_dep),
  depends: bridge_uf2,
  timeout: 300,
)

umockdev = dependency('umockdev-1.0', required: false, include_type: 'system')
umockdev_wrapper = find_program('umockdev-wrapper', required: false)
if libusb.found() and umockdev.found() and umockdev_wrapper.found()
  usb_env = test_env
  # umockdev's library has to be loaded before the sanitizer's.
  usb_env.set('ASAN_OPTIONS', 'verify_asan_link_order=0')
  test(
    'usb',
    umockdev_wrapper,
    args: executable(
      'test-e2e-usb',
      'lut-test-usbfs.c',
      'test-usb.c',
      dependencies: [pico_dep, umockdev],
    ),
    suite: 'e2e',
    priority: 1,
    kwargs: test_defaults + {'env': usb_env, 'depends': [lutc, bridge_uf2], 'timeout': 600},
  )
endif
