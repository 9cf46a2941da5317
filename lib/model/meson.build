model_sources = files(
  'ambient-light.c',
  'brightness-value.c',
  'brightness.c',
  'connector-name.c',
  'driver.c',
  'fade.c',
  'profile-reader.c',
  'profile.c',
  'pwm-plan.c',
  'rates.c',
)
subdir('edid')

libmodel = static_library('model', model_sources, dependencies: [common_dep, libm])
model_dep = declare_dependency(link_with: libmodel, dependencies: [common_dep, libm])
