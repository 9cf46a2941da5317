panel_sources = files(
  'ambient-light.c',
  'brightness-value.c',
  'brightness.c',
  'fade.c',
  'profile-reader.c',
  'profile.c',
  'pwm-plan.c',
  'rates.c',
)
subdir('edid')

libpanel = static_library('panel', panel_sources, dependencies: [common_dep, libm])
panel_dep = declare_dependency(link_with: libpanel, dependencies: [common_dep])
