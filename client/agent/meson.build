libwayland = dependency('wayland-client', required: get_option('agent'))
wayland_scanner = find_program('wayland-scanner', native: true, required: get_option('agent'))
libxcb = dependency('xcb', required: get_option('agent'))
libxcb_randr = dependency('xcb-randr', required: get_option('agent'))
if not libwayland.found() or not libxcb_randr.found() or not wayland_scanner.found()
  subdir_done()
endif

protocols = files(
  'protocols/cosmic-output-management.xml',
  'protocols/kde-output-management.xml',
  'protocols/wlr-output-management.xml',
)
protocol_sources = []
foreach protocol : protocols
  foreach kind, suffix : {'client-header': '.h', 'private-code': '.c'}
    protocol_sources += custom_target(
      input: protocol,
      output: '@BASENAME@' + suffix,
      command: [wayland_scanner, '--strict', kind, '@INPUT@', '@OUTPUT@'],
    )
  endforeach
endforeach

executable(
  'paneld-agent',
  'backends/backends.c',
  'backends/cosmic.c',
  'backends/hyprland-rule.c',
  'backends/hyprland.c',
  'backends/ipc-socket.c',
  'backends/ipc.c',
  'backends/json.c',
  'backends/kwin-slider.c',
  'backends/kwin.c',
  'backends/lid.c',
  'backends/mutter-layout.c',
  'backends/mutter.c',
  'backends/randr.c',
  'backends/niri.c',
  'backends/sway.c',
  'backends/wayland.c',
  'backends/wlr.c',
  'backends/x11.c',
  'connectors.c',
  'desktop.c',
  'games.c',
  'main.c',
  'output.c',
  'report.c',
  'service.c',
  'session.c',
  'transaction.c',
  protocol_sources,
  dependencies: [loop_dep, model_dep, libwayland, libxcb, libxcb_randr, dependency('threads')],
  install: true,
  install_dir: libexecdir,
)

configure_file(
  input: 'paneld-agent.service.in',
  output: '@BASENAME@',
  configuration: {'libexecdir': libexecdir},
  install_dir: user_unit_dir,
)
if enable_units
  install_symlink(
    'paneld-agent.service',
    pointing_to: user_unit_dir / 'paneld-agent.service',
    install_dir: user_link_dir / 'graphical-session.target.wants',
  )
endif
configure_file(
  input: 'paneld-agent.desktop.in',
  output: '@BASENAME@',
  configuration: {'libexecdir': libexecdir},
  install_dir: sysconfdir / 'xdg' / 'autostart',
)
