system_unit_dir = dependency('systemd', required: false).get_variable(
  'systemdsystemunitdir',
  default_value: prefix / 'lib' / 'systemd' / 'system',
)

foreach unit : ['paneld.service', 'paneld-override@.service']
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {'libexecdir': libexecdir},
    install_dir: system_unit_dir,
  )
endforeach

install_data('paneld-override.socket', install_dir: system_unit_dir)
