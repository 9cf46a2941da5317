model_sources += files(
  'base.c',
  'cta.c',
  'displayid.c',
  'edid.c',
  'edit.c',
  'hex-dump.c',
  'override.c',
  'reader.c',
  'timing.c',
)
