install_data(
  'brightness.js',
  'controls.js',
  'daemon.js',
  'extension.js',
  'menu.js',
  'metadata.json',
  'slider.js',
  'stylesheet.css',
  'trial.js',
  install_dir: datadir / 'gnome-shell' / 'extensions' / 'paneld@paneld.org',
)
