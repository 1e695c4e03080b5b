# The library with its internal symbols.
add_library(cad2bem_open STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:cad2bem_objects>)
target_link_libraries(cad2bem_open PUBLIC cad2bem_internals)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC EXCLUDE_FROM_ALL ${support_sources})
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC cad2bem_open PkgConfig::CHECK PkgConfig::JANSSON)
target_compile_definitions(test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}" BUILD_DIR="${PROJECT_BINARY_DIR}")

# Each FOLDER/test_NAME.c is one program, FOLDER_NAME. The target `tests` builds them all.
add_custom_target(tests)
file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source ${test_sources})
  string(REGEX REPLACE "/test_(.*)\\.c" "_\\1" name ${source})
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${name} PRIVATE test_support)
  if(source MATCHES "^cli/")
    add_dependencies(${name} cad2bem)
  endif()
  add_dependencies(tests ${name})
  add_test(NAME ${name} COMMAND ${name})
endforeach()
target_sources(pipeline_memory PRIVATE pipeline/failing_heap.c ../src/base/arena.c ../src/base/pool.c)
target_compile_definitions(pipeline_memory PRIVATE CB_SEPARATE_BLOCKS)
target_link_options(pipeline_memory PRIVATE LINKER:--wrap=malloc,--wrap=calloc)

# Each FOLDER/test_NAME.py is the test FOLDER_NAME. Debian's Python is the one that sees its packages.
find_program(CAD2BEM_PYTHON python3 HINTS /usr/bin)
add_dependencies(tests cad2bem cad2bem_shared)
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.py)
if(CAD2BEM_SANITIZE)
  # A sanitized library cannot be linked into an ordinary program.
  list(FILTER scripts EXCLUDE REGEX "^package/")
endif()
foreach(script ${scripts})
  string(REGEX REPLACE "/test_(.*)\\.py" "_\\1" name ${script})
  add_test(NAME ${name} COMMAND ${CAD2BEM_PYTHON} -B -m unittest ${script} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 ENVIRONMENT
                       "CAD2BEM_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support")
endforeach()

# After a change that is meant to alter the results, record them with `cad2bem regress samples --update`.
add_test(NAME samples_regress COMMAND cad2bem regress ${PROJECT_SOURCE_DIR}/samples)

# The example of the library. package/test_package.py builds it as a user would; this target is for scripts/lint.
add_executable(embed EXCLUDE_FROM_ALL ../samples/embedding/embed.c)
target_link_libraries(embed PRIVATE cad2bem::cad2bem)

# It needs Clang; see scripts/fuzz.
add_executable(fuzz_readers EXCLUDE_FROM_ALL fuzz/fuzz_readers.c)
target_link_libraries(fuzz_readers PRIVATE cad2bem_open -fsanitize=fuzzer)
