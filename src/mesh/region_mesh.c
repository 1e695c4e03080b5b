#include "mesh/region_mesh.h"

#include "mesh/flips.h"
#include "mesh/fronts.h"
#include "mesh/quadrilaterals.h"
#include "mesh/smoothing.h"
#include "mesh/splits.h"

// The greatest circumradius, over the size. That of an equilateral triangle is 0.58, and of half a square 0.71.
static const double WIDEST_TRIANGLE = 0.78;
static const double WIDEST_HALF_SQUARE = 0.95;
// The poorest pair of triangles that is joined, before and after smoothing.
static const double FIRST_PAIRS = 0.3;
static const double LAST_PAIRS = 0.55;
// Shapes below which a node may be removed, before and after smoothing.
static const double SLIVER = 0.35, POOR_TRIANGLE = 0.65;
// The longest side of each, over the size.
static const double LONGEST_IN_TRIANGLE = 1.65, LONGEST_IN_HALF_SQUARE = 2;
static const int MOST_SPLITTING_PASSES = 6;
static const int FLIPPING_ROUNDS = 2;
static const int RELAXING_PASSES = 3;
static const int POLISHING_PASSES = 2;

static void smooth(const cb_triangles *mesh, int relaxing, int polishing) {
    cb_arena *scratch = cb_arena_child(mesh->arena);
    cb_index_elements(scratch, mesh->piece);
    cb_relax(mesh->piece, relaxing);
    if (polishing) cb_wake_poor_elements(mesh->piece);
    cb_polish(mesh->piece, polishing);
    cb_arena_free(scratch);
}

// The fronts go by the derivatives at the nodes, which miss what the surface does between them.
static void mend(cb_refinement *refinement, double tolerance, double longest) {
    cb_split_ridges(refinement->mesh, tolerance);
    cb_flip_for_shape(refinement->mesh);
    for (int pass = 0; pass < MOST_SPLITTING_PASSES && cb_split_long_sides(refinement, longest); pass++)
        cb_flip_for_shape(refinement->mesh);
    int known = refinement->mesh->sides.count;
    cb_collapse_for_shape(refinement->mesh, SLIVER);
    if (refinement->mesh->sides.count < known) cb_flip_for_shape(refinement->mesh);
}

static void make_triangles(cb_refinement *refinement, double tolerance, bool apart) {
    cb_triangles *mesh = refinement->mesh;
    cb_advance_triangles(refinement, 1, WIDEST_TRIANGLE);
    mend(refinement, tolerance, LONGEST_IN_TRIANGLE);
    for (int round = 0; round < FLIPPING_ROUNDS; round++) {
        cb_flip_for_valence(mesh);
        cb_list_elements(mesh, NULL);
        smooth(mesh, RELAXING_PASSES, 0);
        cb_collapse_for_shape(mesh, POOR_TRIANGLE);
        cb_flip_for_shape(mesh);
    }
    if (apart) cb_split_crossings(mesh);
    cb_list_elements(mesh, NULL);
}

static void make_quadrilaterals(cb_refinement *refinement, double tolerance, int stride) {
    cb_triangles *mesh = refinement->mesh;
    cb_advance_squares(refinement, stride);
    cb_advance_triangles(refinement, stride, WIDEST_HALF_SQUARE);
    mend(refinement, tolerance, LONGEST_IN_HALF_SQUARE * stride);
    bool *joined = CB_NEW(mesh->arena, bool, mesh->sides.count);
    cb_pair_triangles(mesh, FIRST_PAIRS, joined);
    cb_list_elements(mesh, joined);
    smooth(mesh, RELAXING_PASSES, POLISHING_PASSES);
    cb_pair_triangles(mesh, LAST_PAIRS, joined);
    cb_split_into_quadrilaterals(mesh, joined, tolerance);
}

bool cb_mesh_region(cb_arena *arena, const cb_mesh_job *job, cb_request request, cb_piece *piece, cb_vec3 culprit[2]) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_piece draft = cb_piece_new(scratch, job, request.region, request.nodes);
    cb_triangles mesh;
    int ends[2];
    bool filled = cb_triangulate_rim(scratch, job, &draft, &mesh, ends);
    if (filled) {
        cb_refinement refinement = {&mesh, &job->field, .target = job->targets[request.region]};
        cb_size_nodes(&refinement);
        if (job->corner_count == 3)
            make_triangles(&refinement, job->model->tolerances.fit, request.apart);
        else
            make_quadrilaterals(&refinement, job->model->tolerances.fit, cb_stride(job));
        *piece = cb_piece_copy(arena, job, &draft);
        if (job->corner_count == 4) cb_relax(piece, RELAXING_PASSES);
        cb_wake_poor_elements(piece);
        cb_polish(piece, POLISHING_PASSES);
    }
    for (int end = 0; end < 2 && !filled; end++) culprit[end] = cb_piece_point(&draft, ends[end]);
    cb_arena_free(scratch);
    return filled;
}
