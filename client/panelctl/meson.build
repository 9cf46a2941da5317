panelctl = executable(
  'panelctl',
  'arguments.c',
  'backlight.c',
  'client.c',
  'commands.c',
  'doctor.c',
  'edid.c',
  'failure.c',
  'features.c',
  'findings.c',
  'gnome-extension.c',
  'json.c',
  'main.c',
  'monitor-lines.c',
  'monitor.c',
  'password-agent.c',
  'refresh.c',
  'screen.c',
  'state-json.c',
  'state.c',
  'status.c',
  dependencies: [files_dep, loop_dep],
  install: true,
)

completions = meson.current_source_dir() / 'completions'
# Debian's zsh does not search site-functions under /usr.
on_debian = import('fs').exists('/etc/debian_version')
install_data(
  completions / '_panelctl',
  install_dir: datadir / 'zsh' / (on_debian ? 'vendor-completions' : 'site-functions'),
)
install_data(
  completions / 'panelctl.bash',
  rename: 'panelctl',
  install_dir: datadir / 'bash-completion' / 'completions',
)
install_data(completions / 'panelctl.fish', install_dir: datadir / 'fish' / 'vendor_completions.d')
