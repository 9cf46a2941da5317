install_data(
  'brightness.js',
  'daemon.js',
  'extension.js',
  'metadata.json',
  'slider.js',
  install_dir: datadir / 'gnome-shell' / 'extensions' / 'paneld@paneld.org',
)
