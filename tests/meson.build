cmocka = dependency('cmocka', required: get_option('tests'))
if cmocka.found()
  # cmocka 2 deprecates assert_in_range(), and Debian 12's cmocka lacks its successors.
  cmocka = declare_dependency(
    dependencies: cmocka,
    compile_args: '-DCMOCKA_DISABLE_DEPRECATION_WARNINGS',
  )
  subdir('unit')
  subdir('sim')
  subdir('compositors')
  subdir('bench')
endif
if cmocka.found() or get_option('fuzz')
  subdir('fuzz')
endif
