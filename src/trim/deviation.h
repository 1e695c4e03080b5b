// How far the trimming curves of a file lie from the recomputed edges.
#ifndef CB_DEVIATION_H
#define CB_DEVIATION_H

#include "model/fault.h"
#include "model/model.h"

// The greatest values along one edge.
typedef struct cb_deviation {
    bool measured; // false if the file has no such edge: cad2bem made it by cutting a face
    double of_side[2], gap;
    cb_vec3 at;  // where the greatest of these three is
    bool smooth; // there the curves were measured against the surfaces, not against their intersection
} cb_deviation;

static inline double cb_worst_deviation(const cb_deviation *found) {
    return cb_max(found->gap, cb_max(found->of_side[0], found->of_side[1]));
}

// One for each edge of a model that was made from `faces`. Where a loop is given both in space and in (u,v), the worse
// of the two counts. `cut` is NULL, or tells by face which may have new edges. A loop that is far from its surface
// gives a fault.
const cb_deviation *cb_measure_edges(cb_arena *arena, const cb_model *model, const cb_faces *faces, const bool *cut,
                                     cb_faults *faults);

#endif
