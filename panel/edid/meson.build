panel_sources += files('base.c', 'cta.c', 'displayid.c', 'edid.c', 'hex-dump.c', 'reader.c')
