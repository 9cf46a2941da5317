# The parts that need no device or bus, which the unit tests and fuzzers link too.
libdaemon_logic = static_library(
  'daemon-logic',
  'config.c',
  'settings.c',
  'state.c',
  dependencies: [panel_dep],
)
daemon_logic_dep = declare_dependency(link_with: libdaemon_logic, dependencies: [panel_dep])
