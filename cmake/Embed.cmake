# Compiles files into the library: `source` includes NAME.inc, which lists their bytes.
function(embed name source)
  set(all "")
  foreach(path ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path})
    file(READ ${PROJECT_SOURCE_DIR}/${path} bytes HEX)
    string(APPEND all ${bytes})
  endforeach()
  string(REGEX REPLACE "(..)" "0x\\1," all ${all})
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/${name}.inc CONTENT "${all}\n")
  set_source_files_properties(${source} PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/generated)
endfunction()

# The reader enforces the very schema that users get.
embed(xml_schema formats/xml/document.c formats/xml/cad2bem.xsd)
embed(report_page formats/report/report.c formats/report/page.html)
embed(report_scripts formats/report/report.c formats/report/camera.js formats/report/scene.js formats/report/view.js
      formats/report/table.js formats/report/page.js)
