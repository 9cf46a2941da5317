libcommon = static_library(
  'common',
  'error.c',
  'file.c',
  'ini-file.c',
  'log.c',
  'strlist.c',
  'text.c',
  'value.c',
  include_directories: root_include,
  dependencies: [libinih],
)
common_dep = declare_dependency(link_with: libcommon, include_directories: root_include)
