fuzz_targets = ['brightness', 'config', 'edid', 'edid-editor', 'hex', 'profile', 'state']

fuzz_deps = [policy_dep, libm]
libfuzz = static_library(
  'fuzz',
  '../unit/describe.c',
  'edid-invariants.c',
  'fuzz.c',
  dependencies: fuzz_deps,
)

foreach name : fuzz_targets
  source = 'fuzz-@0@.c'.format(name)
  if get_option('fuzz')
    executable(
      'fuzz-' + name,
      source,
      link_args: '-fsanitize=fuzzer',
      link_with: libfuzz,
      dependencies: fuzz_deps,
    )
  endif
  if cmocka.found()
    # Any compiler reruns the seeds and the inputs that once showed a fault.
    test(
      'replay-' + name,
      executable('replay-' + name, source, 'replay.c', link_with: libfuzz, dependencies: fuzz_deps),
      args: ['seeds' / name, 'findings' / name],
      workdir: meson.current_source_dir(),
      protocol: 'tap',
    )
  endif
endforeach
