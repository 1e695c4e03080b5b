// The outer skin of bodies that cross or touch.
#ifndef CB_UNION_H
#define CB_UNION_H

#include "model/model.h"

// Sews the regions, and drops all that lies within another body or against it. Of two flush faces the first stays.
// `cut` is set for the faces, of the list `faces`, that lose something. Fails with C2B_ERROR_GEOMETRY, naming the
// place, if the skin does not close.
const cb_model *cb_unite(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances,
                         const cb_face *faces, bool *cut);

// Warns of the first place at which shells run into each other, and names the option that helps.
void cb_warn_of_clashes(cb_arena *arena, const cb_model *model);

#endif
