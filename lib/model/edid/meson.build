model_sources += files(
  'base.c',
  'changes.c',
  'cta.c',
  'displayid.c',
  'edid.c',
  'edit.c',
  'hex-dump.c',
  'range.c',
  'reader.c',
  'serials.c',
  'timing.c',
)
