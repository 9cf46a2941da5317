install_data('org.paneld.Settings.desktop', install_dir: datadir / 'applications')
install_data('org.paneld.Settings.metainfo.xml', install_dir: datadir / 'metainfo')

icondir = datadir / 'icons' / 'hicolor'
install_data('org.paneld.Settings.svg', install_dir: icondir / 'scalable' / 'apps')
install_data('org.paneld.Settings-symbolic.svg', install_dir: icondir / 'symbolic' / 'apps')
