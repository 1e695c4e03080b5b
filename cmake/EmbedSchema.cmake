# Compiles the XML format's schema into the library, so that the reader enforces the very file that users get.
set(schema ${PROJECT_SOURCE_DIR}/formats/xml/cad2bem.xsd)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${schema})
file(READ ${schema} schema_bytes HEX)
string(REGEX REPLACE "(..)" "0x\\1," schema_bytes ${schema_bytes})
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/xml_schema.inc CONTENT "${schema_bytes}\n")
set_source_files_properties(formats/xml/document.c PROPERTIES INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/generated)
