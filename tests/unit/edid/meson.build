libsample = static_library('edid-sample', 'sample.c', dependencies: testing_dep)

foreach name : ['edit', 'evidence', 'hex-dump', 'override', 'override-record', 'parse']
  test(
    'edid-' + name,
    executable(
      'test-' + name,
      'test-@0@.c'.format(name),
      link_with: libsample,
      dependencies: [testing_dep, files_dep],
    ),
    env: unit_environment + {'CMOCKA_MESSAGE_OUTPUT': 'TAP'},
    protocol: 'tap',
    timeout: 300,
  )
endforeach
