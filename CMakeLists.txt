cmake_minimum_required(VERSION 3.18)
project(cad2bem VERSION 0.1.0 LANGUAGES C)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(OpenMP REQUIRED)
find_package(LibXml2 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
find_path(SPQR_INCLUDE_DIR SuiteSparseQR_C.h PATH_SUFFIXES suitesparse REQUIRED)

add_compile_definitions(_POSIX_C_SOURCE=200809L)
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -Wformat=2)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c formats/*.c)
list(FILTER library_sources EXCLUDE REGEX "/src/cli/")
add_library(cad2bem_library STATIC ${library_sources})
target_include_directories(cad2bem_library PUBLIC include src .)
target_include_directories(cad2bem_library SYSTEM PRIVATE ${SPQR_INCLUDE_DIR})
target_link_libraries(cad2bem_library PUBLIC spqr cholmod OpenMP::OpenMP_C LibXml2::LibXml2 ZLIB::ZLIB PkgConfig::JANSSON m)

file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.c)
if(command_sources)
  add_executable(cad2bem ${command_sources})
  target_link_libraries(cad2bem PRIVATE cad2bem_library)
endif()

enable_testing()
add_subdirectory(tests)
