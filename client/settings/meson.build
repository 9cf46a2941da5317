wanted = get_option('settings')
libgtk = dependency('gtk4', version: '>= 4.8', required: wanted)
libadwaita = dependency('libadwaita-1', version: '>= 1.2', required: wanted)
libjson = dependency('json-glib-1.0', version: '>= 1.6', required: wanted)
libgio = dependency('gio-unix-2.0', version: '>= 2.74', required: wanted)
settings_found = libgtk.found() and libadwaita.found() and libjson.found() and libgio.found()
if not settings_found
  subdir_done()
endif

gnome = import('gnome')

# The dot in the name keeps clang-tidy out of the generated header.
proxy_sources = gnome.gdbus_codegen(
  'paneld1.proxies',
  sources: files(
    '../../dbus/org.paneld.Paneld1.Backlight.xml',
    '../../dbus/org.paneld.Paneld1.Features.xml',
    '../../dbus/org.paneld.Paneld1.Manager.xml',
    '../../dbus/org.paneld.Paneld1.Panel.xml',
    '../../dbus/org.paneld.Paneld1.Refresh.xml',
  ),
  interface_prefix: 'org.paneld.Paneld1.',
  namespace: 'Paneld',
  # From this version on, a generated call takes flags and a timeout.
  extra_args: ['--glib-min-required', '2.64'],
)
libproxies = static_library(
  'proxies',
  proxy_sources,
  dependencies: libgio,
  override_options: ['werror=false'],
)

executable(
  'paneld-settings',
  'choices.c',
  'control.c',
  'display-page.c',
  'doctor-page.c',
  'hz-dialog.c',
  'link.c',
  'main.c',
  'message-bar.c',
  'override-rows.c',
  'panelctl.c',
  'rate-chart.c',
  'refresh-page.c',
  'request.c',
  'rules-page.c',
  'trial-dialog.c',
  'widgets.c',
  'window.c',
  'words.c',
  proxy_sources[1],
  gnome.compile_resources('resources', 'resources.xml'),
  # What later versions deprecate has no replacement in these.
  c_args: [
    '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
    '-DGDK_VERSION_MIN_REQUIRED=GDK_VERSION_4_8',
    '-DADW_VERSION_MIN_REQUIRED=ADW_VERSION_1_2',
  ],
  link_with: libproxies,
  dependencies: [model_dep, libgtk, libadwaita, libjson, libgio],
  install: true,
)

subdir('data')
