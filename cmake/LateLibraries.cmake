# SPQR and libxml2 are loaded on first use (src/base/library.h), by the names that the linker would have recorded.
function(define_library_file source library)
  execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${library} OUTPUT_VARIABLE headers ERROR_QUIET)
  if(headers MATCHES "SONAME +([^\n]+)")
    set(library ${CMAKE_MATCH_1})
  endif()
  set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS CB_LIBRARY_FILE="${library}")
endfunction()

if(TARGET SuiteSparse::SPQR)
  get_target_property(SPQR_LIBRARY SuiteSparse::SPQR LOCATION)
endif()
define_library_file(src/nurbs/least_squares.c ${SPQR_LIBRARY})
define_library_file(formats/xml/libxml.c ${LIBXML2_LIBRARY})

# The command leaves them out. The shared library names them, so that packaging tools see what is needed.
target_link_options(cad2bem PRIVATE LINKER:--as-needed)
target_link_options(cad2bem_shared PRIVATE LINKER:--no-as-needed)
