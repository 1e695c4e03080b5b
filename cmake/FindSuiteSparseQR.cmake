# Defines the target SuiteSparseQR::SuiteSparseQR, which brings CHOLMOD along.
# SuiteSparse 7.3 and later have CMake packages with these target names; older ones have only headers and libraries.
include(FindPackageHandleStandardArgs)

find_package(SPQR CONFIG QUIET)
find_package(CHOLMOD CONFIG QUIET)
if(TARGET SuiteSparse::SPQR AND TARGET SuiteSparse::CHOLMOD)
  find_package_handle_standard_args(SuiteSparseQR REQUIRED_VARS SPQR_CONFIG)
  set(spqr_links SuiteSparse::SPQR SuiteSparse::CHOLMOD)
  set(spqr_includes "")
else()
  find_path(SPQR_INCLUDE_DIR SuiteSparseQR_C.h PATH_SUFFIXES suitesparse)
  find_library(SPQR_LIBRARY spqr)
  find_library(CHOLMOD_LIBRARY cholmod)
  find_package_handle_standard_args(SuiteSparseQR REQUIRED_VARS SPQR_LIBRARY CHOLMOD_LIBRARY SPQR_INCLUDE_DIR
                                    REASON_FAILURE_MESSAGE "On Debian, install libsuitesparse-dev.")
  set(spqr_links ${SPQR_LIBRARY} ${CHOLMOD_LIBRARY})
  set(spqr_includes ${SPQR_INCLUDE_DIR})
endif()

if(SuiteSparseQR_FOUND AND NOT TARGET SuiteSparseQR::SuiteSparseQR)
  add_library(SuiteSparseQR::SuiteSparseQR INTERFACE IMPORTED)
  target_include_directories(SuiteSparseQR::SuiteSparseQR INTERFACE ${spqr_includes})
  target_link_libraries(SuiteSparseQR::SuiteSparseQR INTERFACE ${spqr_links})
endif()
