install_data('../examples/paneld.conf', install_dir: datadir / 'doc' / 'paneld' / 'examples')

pages = [
  'panelctl.1',
  'paneld-access.8',
  'paneld-agent.1',
  'paneld-override.8',
  'paneld-profile.5',
  'paneld-settings.1',
  'paneld.8',
  'paneld.conf.5',
]

scdoc = find_program('scdoc', native: true, required: get_option('man'))
if not scdoc.found()
  subdir_done()
endif

foreach page : pages
  if page == 'paneld-settings.1' and not settings_found
    continue
  endif
  custom_target(
    page,
    input: page + '.scd',
    output: page,
    command: scdoc,
    feed: true,
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man' + page.split('.')[-1],
  )
endforeach
