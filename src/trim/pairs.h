// The contacts between the regions of a model.
#ifndef CB_PAIRS_H
#define CB_PAIRS_H

#include "trim/contact.h"

typedef enum cb_pairing {
    CB_PAIR_FACES,    // all that belong to different faces
    CB_PAIR_SHELLS,   // all that belong to different shells
    CB_PAIR_WITH_LAST // the last region with each of the others
} cb_pairing;

// Only those that hold something, by their first region and then by their second, which is the higher.
cb_contacts cb_find_contacts(cb_arena *arena, const cb_model *model, const cb_operand *operands, cb_pairing pairing);

// A foot is a free edge that lies in the other region.
typedef enum cb_clash_kind { CB_NO_CLASH, CB_CLASH_FOOT, CB_CLASH_CROSSING, CB_CLASH_FLUSH } cb_clash_kind;

typedef struct cb_clash {
    cb_clash_kind kind;
    int regions[2];
    cb_vec3 place;
} cb_clash;

// The first that a small, fixed amount of work finds between faces of different shells. Hard pairs are passed over.
cb_clash cb_first_clash(cb_arena *arena, const cb_model *model);

#endif
