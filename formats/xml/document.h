// From text to a tree that the schema accepts, by libxml2.
#ifndef CB_XML_DOCUMENT_H
#define CB_XML_DOCUMENT_H

#include "formats/reader.h"

typedef struct cb_element cb_element;

// Returns the root, which lasts as long as the arena. Fails with C2B_ERROR_INPUT and "PATH: line N: cause".
const cb_element *cb_xml_parse(cb_arena *arena, const cb_source *source);

// The first child with this name, and the next sibling with the same name; NULL if there is none.
const cb_element *cb_element_child(const cb_element *parent, const char *name);
const cb_element *cb_element_next(const cb_element *element);
// Of the end of its start tag, which is where its text begins.
int cb_element_line(const cb_element *element);
// NULL if it is absent.
const char *cb_element_attribute(const cb_element *element, const char *name);
// A comment leaves only its line ends.
const char *cb_element_text(cb_arena *arena, const cb_element *element);

#endif
