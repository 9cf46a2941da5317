systemd = dependency('systemd', required: false)
util_dir = systemd.get_variable('systemdutildir', default_value: prefix / 'lib' / 'systemd')
system_unit_dir = systemd.get_variable('systemdsystemunitdir', default_value: util_dir / 'system')
user_unit_dir = systemd.get_variable(
  'systemduserunitdir',
  pkgconfig_define: ['prefix', prefix],
  default_value: prefix / 'lib' / 'systemd' / 'user',
)

# Links go where systemctl enable puts them, so that systemctl disable can take them away.
enable_units = get_option('enable-units')
system_link_dir = systemd.get_variable('systemdsystemconfdir', default_value: '/etc/systemd/system')
user_link_dir = systemd.get_variable('systemduserconfdir', default_value: '/etc/systemd/user')

foreach unit : [
  'paneld.service',
  'paneld-access@.service',
  'paneld-override.socket',
  'paneld-override@.service',
]
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {'libexecdir': libexecdir, 'configdir': sysconfdir / 'paneld'},
    install_dir: system_unit_dir,
  )
endforeach

if enable_units
  install_symlink(
    'paneld.service',
    pointing_to: system_unit_dir / 'paneld.service',
    install_dir: system_link_dir / 'multi-user.target.wants',
  )
endif

# The sockets need no link: paneld.service starts and stops them.
install_data('paneld-access.socket', install_dir: system_unit_dir)

install_data(
  'paneld.sysusers',
  rename: 'paneld.conf',
  install_dir: systemd.get_variable('sysusersdir', default_value: prefix / 'lib' / 'sysusers.d'),
)
meson.add_install_script('add-user')

configure_file(
  input: 'systemd-backlight.conf.in',
  output: 'paneld.conf',
  configuration: {'utildir': util_dir},
  install_dir: system_unit_dir / 'systemd-backlight@.service.d',
)
