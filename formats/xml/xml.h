// The project's own patch format. cad2bem.xsd is its schema.
#ifndef CB_XML_H
#define CB_XML_H

#include "formats/reader.h"

#include <stdio.h>

cb_recognise_function cb_recognise_xml;
cb_read_function cb_read_xml;

// Reading the text back gives the same numbers, bit for bit. The caller checks the stream for errors.
void cb_write_xml(cb_arena *arena, const cb_faces *faces, FILE *stream);
// A file with one curve and no face. `unit` is in metres.
void cb_write_xml_curve(cb_arena *arena, const cb_curve *curve, double unit, FILE *stream);

#endif
