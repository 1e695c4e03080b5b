# Defines cad2bem::cad2bem, the shared library. The component `static` adds cad2bem::static, which needs the development
# files of zlib.
include(${CMAKE_CURRENT_LIST_DIR}/cad2bemShared.cmake)

if("static" IN_LIST cad2bem_FIND_COMPONENTS)
  include(CMakeFindDependencyMacro)
  find_dependency(Threads)
  find_dependency(ZLIB)
  include(${CMAKE_CURRENT_LIST_DIR}/cad2bemStatic.cmake)
  set(cad2bem_static_FOUND TRUE)
endif()
