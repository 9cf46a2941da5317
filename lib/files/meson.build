libfiles = static_library(
  'files',
  'override-record.c',
  'profile-files.c',
  dependencies: [model_dep],
)
files_dep = declare_dependency(link_with: libfiles, dependencies: [model_dep])
