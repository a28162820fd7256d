foreach name : ['document', 'edit']
  program = executable(
    'test-editor-' + name,
    'test-@0@.c'.format(name),
    dependencies: [test_dep, editor_model_dep],
  )
  test(name, program, suite: 'editor', kwargs: test_defaults)
endforeach

mock_usb = dependency('umockdev-1.0', required: false, include_type: 'system')
mock_usb_wrapper = find_program('umockdev-wrapper', required: false)
if libusb.found() and mock_usb.found() and mock_usb_wrapper.found()
  test(
    'hotplug',
    mock_usb_wrapper,
    args: executable(
      'test-editor-hotplug',
      '../e2e/lut-test-usbfs.c',
      'test-hotplug.c',
      dependencies: [test_dep, editor_model_dep, mock_usb],
    ),
    suite: 'editor',
    # umockdev's library has to be loaded before the sanitizer's.
    kwargs: test_defaults + {'env': ['ASAN_OPTIONS=verify_asan_link_order=0', 'G_SLICE=always-malloc']},
  )
endif

if not have_editor
  subdir_done()
endif
xvfb_run = find_program('xvfb-run', required: false)
if not xvfb_run.found() or not find_program('xdotool', required: false).found()
  warning('the window tests need xvfb-run and xdotool')
  subdir_done()
endif

window_test_dep = declare_dependency(
  link_with: static_library(
    'lut-test-window',
    'lut-test-window.c',
    dependencies: [test_dep, editor_dep],
  ),
  dependencies: [test_dep, editor_dep],
)

# A display of their own, and nothing of the user's desktop.
window_env = environment({
  'DBUS_SESSION_BUS_ADDRESS': 'disabled:',
  'GDK_BACKEND': 'x11',
  'GDK_DEBUG': 'gl-disable',
  'GIO_USE_VFS': 'local',
  'GSETTINGS_BACKEND': 'memory',
  'GSK_RENDERER': 'cairo',
  'GTK_A11Y': 'none',
  'GTK_IM_MODULE': 'simple',
  'G_SLICE': 'always-malloc',
  'LSAN_OPTIONS': 'print_suppressions=0:suppressions=' + meson.current_source_dir() / 'leaks.supp',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})
window_test_defaults = test_defaults + {'env': window_env, 'depends': [lutc, lutc_editor], 'timeout': 600}
xvfb_args = ['-a', '-s', '-screen 0 1280x720x24']

test(
  'window',
  xvfb_run,
  args: xvfb_args + executable('test-editor-window', 'test-window.c', dependencies: window_test_dep),
  suite: 'editor',
  priority: 1,
  kwargs: window_test_defaults,
)
benchmark(
  'editor',
  xvfb_run,
  args: xvfb_args + executable('bench-editor', '../bench/bench-editor.c', dependencies: window_test_dep),
  kwargs: window_test_defaults + {'protocol': 'exitcode'},
)
