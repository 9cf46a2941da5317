libstorage = static_library(
  'storage',
  'override-record.c',
  'profile-files.c',
  dependencies: [panel_dep],
)
storage_dep = declare_dependency(link_with: libstorage, dependencies: [panel_dep])
