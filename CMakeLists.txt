cmake_minimum_required(VERSION 3.18)
file(STRINGS include/cad2bem/cad2bem.h version REGEX "^#define C2B_VERSION_")
list(TRANSFORM version REPLACE ".* " "")
list(JOIN version . version)
project(cad2bem VERSION ${version} DESCRIPTION "Turns CAD models into input for boundary-element solvers" LANGUAGES C)

option(CAD2BEM_STRICT "Treat compiler warnings as errors" OFF)
option(CAD2BEM_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(CAD2BEM_TESTS "Offer the target `tests` if Check is installed" ${top_level})

if(top_level AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
string(REPLACE "-O3" "-O2" CMAKE_C_FLAGS_RELEASE "${CMAKE_C_FLAGS_RELEASE}")

include(GNUInstallDirs)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
find_package(SuiteSparseQR REQUIRED)
find_package(Threads REQUIRED)
find_package(LibXml2 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)

add_compile_definitions(_POSIX_C_SOURCE=200809L)
# Without fused multiply-add, every processor rounds alike.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wvla
                    -Wformat=2)
if(CAD2BEM_STRICT)
  add_compile_options(-Werror)
endif()
if(CAD2BEM_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer)
  add_link_options(${sanitizers})
  add_compile_definitions(CB_SEPARATE_BLOCKS)
endif()

# The first two are loaded on first use, so users of the installed archive need not link them.
set(dependencies $<BUILD_INTERFACE:SuiteSparseQR::SuiteSparseQR> $<BUILD_INTERFACE:LibXml2::LibXml2> Threads::Threads
    ZLIB::ZLIB ${CMAKE_DL_LIBS} m)
# Users of the library see include/ alone. Its own sources and the tests see this target too.
add_library(cad2bem_internals INTERFACE)
target_include_directories(cad2bem_internals INTERFACE include src .)
target_link_libraries(cad2bem_internals INTERFACE ${dependencies})

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c formats/*.c)
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS src/cli/*.c)
list(REMOVE_ITEM library_sources ${command_sources})

add_library(cad2bem_objects OBJECT ${library_sources})
target_link_libraries(cad2bem_objects PRIVATE cad2bem_internals)
include(Embed)
include(SpanFit)

# An archive does not hide symbols. Joined into one object, the internal ones can be made local, so that they never
# clash with a user's.
set(sealed ${PROJECT_BINARY_DIR}/generated/cad2bem.o)
add_custom_command(OUTPUT ${sealed} DEPENDS cad2bem_objects $<TARGET_OBJECTS:cad2bem_objects> COMMAND_EXPAND_LISTS
                   COMMAND ${CMAKE_LINKER} -r -o ${sealed} $<TARGET_OBJECTS:cad2bem_objects>
                   COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${sealed})

function(add_public_library target kind public_name objects)
  add_library(${target} ${kind} ${objects})
  add_library(cad2bem::${public_name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES OUTPUT_NAME cad2bem EXPORT_NAME ${public_name} LINKER_LANGUAGE C
                        VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  target_link_libraries(${target} PRIVATE ${dependencies})
endfunction()
add_public_library(cad2bem_shared SHARED cad2bem $<TARGET_OBJECTS:cad2bem_objects>)
add_public_library(cad2bem_static STATIC static ${sealed})

add_executable(cad2bem ${command_sources})
target_include_directories(cad2bem PRIVATE src)
target_link_libraries(cad2bem PRIVATE cad2bem_static PkgConfig::JANSSON m)
include(LateLibraries)

if(top_level)
  include(Install)
endif()

if(CAD2BEM_TESTS)
  pkg_check_modules(CHECK IMPORTED_TARGET check)
  if(CHECK_FOUND)
    enable_testing()
    add_subdirectory(tests)
  else()
    message(STATUS "Check is not installed, so the tests are left out")
  endif()
endif()
