// What the reader and the writer must agree on.
#ifndef CB_XML_VOCABULARY_H
#define CB_XML_VOCABULARY_H

#include "model/faces.h"

#define CB_XML_ROOT "cad2bem"
#define CB_XML_VERSION "1"

static inline const char *cb_xml_bounds_name(cb_bounds bounds) {
    static const char *const names[] = {[CB_BOUNDS_HOLES] = "holes",
                                        [CB_BOUNDS_OUTER_FIRST] = "outer-first",
                                        [CB_BOUNDS_UNORDERED] = "unordered",
                                        [CB_BOUNDS_DIRECTED] = "directed"};
    return names[bounds];
}

static inline cb_bounds cb_xml_default_bounds(const cb_face *face) {
    return face->loops.count ? CB_BOUNDS_OUTER_FIRST : CB_BOUNDS_HOLES;
}

#endif
