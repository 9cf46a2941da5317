install_data('org.paneld.Paneld1.conf', install_dir: datadir / 'dbus-1' / 'system.d')
install_data('org.paneld.Paneld1.service', install_dir: datadir / 'dbus-1' / 'system-services')
install_data('org.paneld.policy', install_dir: datadir / 'polkit-1' / 'actions')
install_data('org.paneld.rules', install_dir: datadir / 'polkit-1' / 'rules.d')

# Agent.xml is left out: it is private to the daemon and the agent of one release.
install_data(
  'org.paneld.Paneld1.Backlight.xml',
  'org.paneld.Paneld1.Desktop.xml',
  'org.paneld.Paneld1.Features.xml',
  'org.paneld.Paneld1.Manager.xml',
  'org.paneld.Paneld1.Panel.xml',
  'org.paneld.Paneld1.Refresh.xml',
  install_dir: datadir / 'dbus-1' / 'interfaces',
)
