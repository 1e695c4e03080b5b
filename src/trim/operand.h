// A region of a model, prepared for being intersected with others.
#ifndef CB_OPERAND_H
#define CB_OPERAND_H

#include "intersect/facets.h"
#include "trim/field.h"

typedef struct cb_operand {
    const cb_region *region;
    cb_field field;
    cb_carrier carrier; // the region's, cut down to little more than the region
    cb_box box;         // surely round the region
} cb_operand;

// One for each region.
cb_operand *cb_operands(cb_arena *arena, const cb_model *model);
// Makes the edges loose that close a gap, since the surfaces beside them may miss a face that they lie in. `free_too`
// does so for the free edges, with the widest gap as their reach.
void cb_loosen_edges(const cb_model *model, cb_operand *operands, bool free_too);

#endif
