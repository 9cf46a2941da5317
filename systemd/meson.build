systemd = dependency('systemd', required: false)
util_dir = systemd.get_variable('systemdutildir', default_value: prefix / 'lib' / 'systemd')
system_unit_dir = systemd.get_variable('systemdsystemunitdir', default_value: util_dir / 'system')

foreach unit : ['paneld.service', 'paneld-override@.service']
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {'libexecdir': libexecdir},
    install_dir: system_unit_dir,
  )
endforeach

install_data('paneld-override.socket', install_dir: system_unit_dir)

configure_file(
  input: 'systemd-backlight.conf.in',
  output: 'paneld.conf',
  configuration: {'utildir': util_dir},
  install_dir: system_unit_dir / 'systemd-backlight@.service.d',
)
