// The bodies that the files tell apart, and the choice of some of them.
#ifndef CB_BODIES_H
#define CB_BODIES_H

#include "model/faces.h"

#include <cad2bem/cad2bem.h>

typedef CB_LIST(c2b_body) cb_body_list;

// The pattern is the name itself, or has * and ? as wildcards. The name may be NULL.
bool cb_name_matches(const char *pattern, const char *name);
// Those that have faces, in the order of their numbers.
cb_body_list cb_list_bodies(cb_arena *arena, const cb_faces *faces);
// Each choice is such a pattern, or else a place in that list from 1. Fails with
// C2B_ERROR_USAGE if one picks nothing.
cb_faces cb_pick_bodies(cb_arena *arena, const cb_faces *faces, const char *const *choices, int count);

#endif
