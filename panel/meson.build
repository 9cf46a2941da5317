panel_sources = files(
  'brightness-value.c',
  'profile-reader.c',
  'profile.c',
)
subdir('edid')

libpanel = static_library('panel', panel_sources, dependencies: [common_dep, libm])
panel_dep = declare_dependency(link_with: libpanel, dependencies: [common_dep])
