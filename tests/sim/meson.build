# Also loaded into programs without a sanitizer's runtime, such as the demo's shell.
foreach name, sources : {
  'sim-clock': ['shim/clock.c'],
  'sim-shim': ['shim/calls.c', 'shim/paths.c', 'shim/worker.c', 'shim/wrappers.c'],
}
  shared_module(
    name,
    sources,
    include_directories: root_include,
    c_args: ['-U_FILE_OFFSET_BITS', '-U_TIME_BITS', '-U_FORTIFY_SOURCE', '-fno-sanitize=all'],
    link_args: ['-fno-sanitize=all'],
    override_options: ['b_sanitize=none', 'b_lto=false'],
    dependencies: cc.find_library('dl', required: false),
    gnu_symbol_visibility: 'hidden',
  )
endforeach
