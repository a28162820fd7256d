fuzz_lib = static_library('lut-fuzz', 'lut-fuzz.c', dependencies: formats_dep)
test(
  'replay',
  executable('test-fuzz', 'test-fuzz.c', link_with: fuzz_lib, dependencies: test_dep),
  suite: 'fuzz',
  kwargs: test_defaults,
)

# Only clang has libFuzzer; `run` in this folder sets such a build up.
if cc.get_id() == 'clang'
  foreach name : (
    'c python rust devicetree commands trace hex capture csv project profile dump probe ihex'.split()
  )
    executable(
      'fuzz-' + name,
      link_whole: fuzz_lib,
      link_args: '-fsanitize=fuzzer',
      dependencies: formats_dep,
      build_by_default: false,
    )
  endforeach
endif
