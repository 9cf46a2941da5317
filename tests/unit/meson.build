unit_environment = {'PANELD_SOURCE_DIR': meson.project_source_root()}

unit_deps = [cmocka, policy_dep, files_dep, libm]
libtesting = static_library(
  'testing',
  'describe.c',
  'saved-forms.c',
  'testing.c',
  dependencies: unit_deps,
)
testing_dep = declare_dependency(link_with: libtesting, dependencies: unit_deps)

foreach name : [
  'ambient-light',
  'brightness',
  'brightness-value',
  'config',
  'fade',
  'file',
  'ini-file',
  'layers',
  'layers-random',
  'overlays',
  'log',
  'profile-files',
  'profile-reader',
  'pwm-plan',
  'settings',
  'shipped-profiles',
  'state',
  'state-damage',
  'text',
  'value',
]
  test(
    name,
    executable('test-' + name, 'test-@0@.c'.format(name), dependencies: testing_dep),
    env: unit_environment + {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
    protocol: 'tap',
    timeout: 300,
  )
endforeach

subdir('edid')
