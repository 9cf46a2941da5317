panelctl = executable(
  'panelctl',
  'arguments.c',
  'assignments.c',
  'child.c',
  'client.c',
  'commands.c',
  'completion.c',
  'doctor.c',
  'edid-change.c',
  'edid-file.c',
  'edid-values.c',
  'edid.c',
  'failure.c',
  'features.c',
  'findings.c',
  'gnome-extension.c',
  'hold.c',
  'json.c',
  'main.c',
  'monitor.c',
  'password-agent.c',
  'properties.c',
  'report.c',
  'rules.c',
  'screen.c',
  'settings.c',
  'snapshot.c',
  'status.c',
  'trial.c',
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
