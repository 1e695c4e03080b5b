// All that is wrong with a model, or worth a look.
#ifndef CB_AUDIT_H
#define CB_AUDIT_H

#include "model/model.h"

#include <cad2bem/check.h>

typedef struct cb_finding {
    c2b_finding about;
    const cb_curve *curve; // or NULL
} cb_finding;

typedef struct cb_audit {
    const cb_faces *faces; // of which the model was made
    const cb_model *model;
    CB_LIST(cb_finding) findings;
    c2b_check_summary summary; // once it is closed
} cb_audit;

// Adds each edge that the file has or that is free, and the loops that cross or lie off their surface. `cut` is NULL,
// or tells by face which may have new edges.
void cb_audit_edges(cb_arena *arena, cb_audit *audit, const bool *cut);
// Adds the slivers and duplicates among the regions that were sewn, and the places where faces meet without an edge.
void cb_audit_faces(cb_arena *arena, cb_audit *audit, const cb_regions *regions);
// Puts the worst first, and sums up.
void cb_close_audit(cb_arena *arena, cb_audit *audit);

#endif
