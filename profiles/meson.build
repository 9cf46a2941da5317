# The whole directory, so that a new panel takes one file and no change here.
install_subdir(
  meson.current_source_dir(),
  install_dir: profiledir,
  strip_directory: true,
  exclude_files: ['meson.build'],
)
