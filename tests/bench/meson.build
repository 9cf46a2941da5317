foreach name : ['bus-load', 'minimal-client']
  executable(name, name + '.c', include_directories: root_include, dependencies: libsystemd)
endforeach
