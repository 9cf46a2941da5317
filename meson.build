project(
  'paneld',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized', 'prefix=/usr'],
)

cc = meson.get_compiler('c')

prefix = get_option('prefix')
bindir = prefix / get_option('bindir')
libexecdir = prefix / get_option('libexecdir')
datadir = prefix / get_option('datadir')
sysconfdir = prefix / get_option('sysconfdir')
profiledir = datadir / 'paneld' / 'profiles'

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DPANELD_VERSION="@0@"'.format(meson.project_version()),
  '-DPANELD_CONFIG_DIR="@0@"'.format(sysconfdir / 'paneld'),
  '-DPANELD_PROFILE_DIR="@0@"'.format(profiledir),
  '-DPANELD_STATE_DIR="/var/lib/paneld"',
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wimplicit-fallthrough',
    '-Wmissing-prototypes',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # Callbacks have their signatures from libraries.
    '-Wno-unused-parameter',
  ),
  language: 'c',
)

if get_option('fuzz')
  fuzz_flags = ['-fsanitize=fuzzer-no-link,float-cast-overflow', '-fno-sanitize-recover=all']
  add_project_arguments(fuzz_flags, language: 'c')
  add_project_link_arguments(fuzz_flags, language: 'c')
endif

root_include = include_directories('.')
libm = cc.find_library('m')
libsystemd = dependency('libsystemd', version: '>= 252')

subdir('lib/common')
subdir('lib/model')
subdir('lib/files')
subdir('profiles')
subdir('systemd')
subdir('helper')
subdir('daemon')
subdir('client/panelctl')
subdir('client/agent')
subdir('client/settings')
subdir('client/gnome-shell')
subdir('dbus')
subdir('docs/man')
subdir('tests')

meson.add_install_script(
  find_program('echo'),
  'paneld: on GNOME 49 or later, log in again and run: gnome-extensions enable paneld@paneld.org',
)
