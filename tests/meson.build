cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  subdir('unit')
  subdir('sim')
  subdir('compositors')
  subdir('bench')
endif
if cmocka.found() or get_option('fuzz')
  subdir('fuzz')
endif
