// Regions sewn into shells.
#ifndef CB_MODEL_H
#define CB_MODEL_H

#include "model/region.h"

// Names a border.
typedef struct cb_use {
    int region, border;
} cb_use;

// Sewing gives an edge at most two uses. Imprinting adds those of the other shells that meet there.
enum { CB_MOST_USES = 8 };

typedef struct cb_edge {
    const cb_curve *curve; // smooth, cubic, nearly by arc length from 0; the curve of its borders
    int vertices[2];       // at the start and the end; both -1 for a smooth closed curve
    cb_use uses[CB_MOST_USES];
    int use_count; // 1 for a free edge
    double gap;    // the widest gap that was closed here
} cb_edge;

typedef struct cb_shell {
    bool closed;
    bool cavity; // it faces inward, since it bounds a void
} cb_shell;

// What sewing changed, and what it left.
typedef struct cb_repairs {
    int junctions_split, tiny_edges, slivers, duplicates, faces_turned, cusps_opened, edges_retrimmed;
    int free_edges, crowded_edges; // crowded: a third face ends on the edge
    int first_crowded;             // the free edge of such a face, unless they are imprinted
    double free_length, widest_gap;
    cb_vec3 widest_gap_at, free_edge_at;
} cb_repairs;

// Each region is smooth, has at most one pole, and is not closed both ways. Each border is one whole edge.
typedef struct cb_model {
    cb_regions regions;
    CB_LIST(cb_edge) edges;
    CB_LIST(cb_vec3) vertices;
    CB_LIST(cb_shell) shells;
    cb_tolerances tolerances;
    cb_repairs repairs;
} cb_model;

static inline const cb_border *cb_used_border(const cb_model *model, cb_use use) {
    return &model->regions.items[use.region].borders.items[use.border];
}

// Joins borders that coincide, and turns every shell outward. Of each region it reads all but `shell`, and of each
// border all but `edge`, so the regions of a model can be cut and sewn again. The model keeps none of their borders.
const cb_model *cb_sew(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances);
// The same, but faces that are alike and lie on one surface become one region.
const cb_model *cb_sew_and_merge(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances);
bool cb_has_merged_faces(const cb_model *model);
// One whose regions, borders, edges and vertices may be changed.
cb_model *cb_model_copy(cb_arena *arena, const cb_model *given);
// Sets what the repairs say of free and crowded edges.
void cb_count_free_edges(cb_arena *arena, cb_model *model);
// The vertex at which a border of the model starts or ends, or -1 on a smooth closed edge.
int cb_border_vertex(const cb_model *model, const cb_border *border, bool at_end);
// Whether edges and borders name each other, and each shared edge is run once each way as seen from outside.
bool cb_model_is_valid(const cb_model *model);

#endif
