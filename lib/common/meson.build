libcommon = static_library(
  'common',
  'encoding.c',
  'error.c',
  'file.c',
  'ini-file.c',
  'log.c',
  'strlist.c',
  'text.c',
  'value.c',
  include_directories: root_include,
)
common_dep = declare_dependency(link_with: libcommon, include_directories: root_include)

# Apart from the rest, so that the helper, which runs as root, does not link libsystemd.
libloop = static_library(
  'loop',
  ['bus.c', 'loop.c', 'property-watch.c'],
  dependencies: [common_dep, libsystemd],
)
loop_dep = declare_dependency(link_with: libloop, dependencies: [common_dep, libsystemd])
