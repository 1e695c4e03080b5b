#include "mesh/region_mesh.h"

#include "mesh/flips.h"
#include "mesh/fronts.h"
#include "mesh/quadrilaterals.h"
#include "mesh/smoothing.h"

// The greatest circumradius, over the size. That of an equilateral triangle is 0.58, and of half a square 0.71.
static const double WIDEST_TRIANGLE = 0.72;
static const double WIDEST_HALF_SQUARE = 0.95;
// The poorest pair of triangles that is joined, before and after smoothing.
static const double FIRST_PAIRS = 0.3;
static const double LAST_PAIRS = 0.55;
static const int FLIPPING_ROUNDS = 2;
static const int RELAXING_PASSES = 3;
static const int POLISHING_PASSES = 2;

static void smooth(const cb_triangles *mesh, int relaxing, int polishing) {
    cb_arena *scratch = cb_arena_child(mesh->arena);
    cb_index_elements(scratch, mesh->piece);
    cb_relax(mesh->piece, relaxing);
    cb_polish(mesh->piece, polishing);
    cb_arena_free(scratch);
}

static void make_triangles(cb_refinement *refinement) {
    cb_triangles *mesh = refinement->mesh;
    cb_advance_triangles(refinement, 1, WIDEST_TRIANGLE);
    cb_flip_for_shape(mesh);
    for (int round = 0; round < FLIPPING_ROUNDS; round++) {
        cb_flip_for_valence(mesh);
        cb_list_elements(mesh, NULL);
        smooth(mesh, RELAXING_PASSES, 0);
        cb_flip_for_shape(mesh);
    }
    cb_list_elements(mesh, NULL);
    smooth(mesh, 0, POLISHING_PASSES);
}

static void make_quadrilaterals(cb_refinement *refinement, int stride) {
    cb_triangles *mesh = refinement->mesh;
    cb_advance_squares(refinement, stride);
    cb_advance_triangles(refinement, stride, WIDEST_HALF_SQUARE);
    cb_flip_for_shape(mesh);
    bool *joined = CB_NEW(mesh->arena, bool, mesh->sides.count);
    cb_pair_triangles(mesh, FIRST_PAIRS, joined);
    cb_list_elements(mesh, joined);
    smooth(mesh, RELAXING_PASSES, POLISHING_PASSES);
    cb_pair_triangles(mesh, LAST_PAIRS, joined);
    cb_split_into_quadrilaterals(mesh, joined);
    smooth(mesh, RELAXING_PASSES, POLISHING_PASSES);
}

bool cb_mesh_region(cb_arena *arena, const cb_mesh_job *job, int region, int nodes, cb_piece *piece,
                    cb_vec3 culprit[2]) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_piece draft = cb_piece_new(scratch, job, region, nodes);
    cb_triangles mesh;
    int ends[2];
    bool filled = cb_triangulate_rim(scratch, job, &draft, &mesh, ends);
    if (filled) {
        cb_refinement refinement = {&mesh, &job->field, .target = job->targets[region]};
        cb_size_nodes(&refinement);
        if (job->corner_count == 3)
            make_triangles(&refinement);
        else
            make_quadrilaterals(&refinement, cb_stride(job));
        *piece = cb_piece_copy(arena, job, &draft);
    }
    for (int end = 0; end < 2 && !filled; end++) culprit[end] = cb_piece_point(&draft, ends[end]);
    cb_arena_free(scratch);
    return filled;
}
