unit_environment = {'PANELD_SOURCE_DIR': meson.project_source_root()}

subdir('edid')
