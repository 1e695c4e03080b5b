// Meshes of the samples, measured from the public arrays alone.
#include "mesh/folds.h"
#include "mesh/lattice.h"
#include "support/cad_text.h"
#include "support/harness.h"
#include "support/pipeline.h"

#include <stdlib.h>
#include <string.h>

static const char *const SHAPES[] = {"tri", "quad"};

static const c2b_mesh *mesh_of(cb_arena *arena, const char *sample, int shape, const char *options) {
    const char *all = cb_format(arena, "elements=%s %s", SHAPES[shape], options);
    return c2b_result_mesh(convert_text(arena, sample_text(arena, sample), all).result);
}

static cb_vec3 node(const c2b_mesh *mesh, int index) {
    const double *at = mesh->nodes + 3 * (ptrdiff_t)index;
    return (cb_vec3){at[0], at[1], at[2]};
}

static int corner_index(const c2b_mesh *mesh, int element, int k) {
    return mesh->elements[element * mesh->nodes_per_element + k % mesh->corner_count];
}

static cb_vec3 corner(const c2b_mesh *mesh, int element, int k) {
    return node(mesh, corner_index(mesh, element, k));
}

typedef struct figures {
    double area, volume, longest, shortest, least_sine;
} figures;

static figures measure(const c2b_mesh *mesh) {
    figures found = {.shortest = INFINITY, .least_sine = 1};
    for (int i = 0; i < mesh->element_count; i++) {
        cb_vec3 twice =
            cb_cross(cb_sub(corner(mesh, i, 2), corner(mesh, i, 0)), cb_sub(corner(mesh, i, 3), corner(mesh, i, 1)));
        found.area += cb_length(twice) / 2;
        for (int k = 0; k < mesh->corner_count; k++) {
            cb_vec3 in = cb_sub(corner(mesh, i, k + 1), corner(mesh, i, k)),
                    out = cb_sub(corner(mesh, i, k + 2), corner(mesh, i, k + 1));
            found.volume += cb_dot(twice, corner(mesh, i, k)) / (6 * mesh->corner_count);
            found.longest = cb_max(found.longest, cb_length(in));
            found.shortest = cb_min(found.shortest, cb_length(in));
            found.least_sine = cb_min(found.least_sine, cb_dot(cb_cross(cb_unit(in), cb_unit(out)), cb_unit(twice)));
        }
    }
    return found;
}

static int by_value(const void *a, const void *b) {
    return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

// Checks that each side is run once each way, and returns corners - sides + elements.
static int euler_number(cb_arena *arena, const c2b_mesh *mesh) {
    int count = mesh->element_count * mesh->corner_count, corners = 0;
    long *keys[2] = {CB_NEW(arena, long, count), CB_NEW(arena, long, count)};
    bool *seen = CB_NEW(arena, bool, mesh->node_count);
    for (int i = 0; i < count; i++) {
        long from = corner_index(mesh, i / mesh->corner_count, i),
             to = corner_index(mesh, i / mesh->corner_count, i + 1);
        keys[0][i] = from * mesh->node_count + to;
        keys[1][i] = to * mesh->node_count + from;
        corners += !seen[from];
        seen[from] = true;
    }
    for (int way = 0; way < 2; way++) qsort(keys[way], (size_t)count, sizeof(long), by_value);
    int unpaired = 0;
    for (int i = 0; i < count; i++) unpaired += keys[0][i] != keys[1][i] || (i && keys[0][i] == keys[0][i - 1]);
    ck_assert_int_eq(unpaired, 0);
    return corners - count / 2 + mesh->element_count;
}

static const struct {
    const char *name;
    int euler;
    double area, volume;
} SOLIDS[] = {
    {"cube.igs", 2, 600, 1000},
    {"cylinder.igs", 2, 800 * CB_PI, 3000 * CB_PI},
    {"sphere.igs", 2, 4 * CB_PI, 4 * CB_PI / 3},
    {"cone.stp", 2, 600 * CB_PI, 1500 * CB_PI},
    {"capsule.stp", 2, 8 * CB_PI, 10 * CB_PI / 3},
    {"hollow-ball.stp", 4, 2500 * CB_PI, 18500 * CB_PI / 3},
    {"torus.stp", 0, 960 * CB_PI *CB_PI, 3840 * CB_PI *CB_PI},
};

ARENA_TEST(a_solid_is_closed_outward_and_well_shaped) {
    const c2b_mesh *mesh = mesh_of(arena, SOLIDS[index / 2].name, index % 2, "");
    figures found = measure(mesh);
    ck_assert_int_eq(mesh->corner_count, 3 + index % 2);
    ck_assert_int_eq(euler_number(arena, mesh), SOLIDS[index / 2].euler);
    ck_assert_double_eq_tol(found.area / SOLIDS[index / 2].area, 1, 0.01);
    ck_assert_double_eq_tol(found.volume / SOLIDS[index / 2].volume, 1, 0.025);
    ck_assert_double_gt(found.least_sine, 0.5);
}

ARENA_TEST(the_coarsest_mesh_is_still_closed_and_convex) {
    const c2b_mesh *mesh = mesh_of(arena, SOLIDS[index / 2].name, index % 2, "size=1e15 per-circle=3");
    ck_assert_int_eq(euler_number(arena, mesh), SOLIDS[index / 2].euler);
    ck_assert_double_gt(measure(mesh).least_sine, 0);
    ck_assert_double_gt(measure(mesh).volume, 0);
}

ARENA_TEST(a_cube_is_a_grid_of_squares) {
    static const struct {
        const char *option;
        int count;
    } cases[] = {{"size=2.5", 4}, {"size=1", 10}, {"size=0.9", 12}, {"size=0.43", 24}};
    const c2b_mesh *mesh = mesh_of(arena, "cube.igs", 1, cases[index].option);
    ck_assert_int_eq(mesh->element_count, 6 * cases[index].count * cases[index].count);
    ck_assert_double_gt(measure(mesh).least_sine, 0.999);
}

ARENA_TEST(sides_follow_the_size) {
    figures found = measure(mesh_of(arena, "cylinder.igs", index, "size=1"));
    ck_assert_double_lt(found.longest, 1.7);
    ck_assert_double_gt(found.shortest, 0.3);
}

// The cylinder has radius 10, and stands on the plane z = 0.
ARENA_TEST(a_circle_has_the_sides_asked_for) {
    static const int counts[] = {8, 16, 40, 200};
    const c2b_mesh *mesh =
        mesh_of(arena, "cylinder.igs", index % 2, cb_format(arena, "size=100 per-circle=%d", counts[index / 2]));
    int on_rim = 0;
    for (int i = 0; i < mesh->node_count; i++)
        on_rim += fabs(node(mesh, i).z) < 1e-6 && fabs(cb_length(node(mesh, i)) - 10) < 1e-3;
    ck_assert_int_ge(on_rim, counts[index / 2]);
    ck_assert_int_le(on_rim, counts[index / 2] * 5 / 4);
}

// Grids on strips would carry the sides round the holes across the whole part.
ARENA_TEST(small_sides_stay_near_small_features) {
    const c2b_mesh *mesh = mesh_of(arena, "bracket.igs", index, "size=10 per-circle=32");
    figures found = measure(mesh);
    ck_assert_double_gt(found.longest, 6 * found.shortest);
    ck_assert_double_gt(found.least_sine, 0.45);
    ck_assert_double_lt(mesh->element_count, (index ? 1 : 2) * found.area / (found.shortest * found.shortest) / 4);
}

// Cut off just below its top, the unit sphere keeps the area 2 pi (1 + z). Its chart is most distorted at the hole.
ARENA_TEST(a_ball_with_a_small_hole_is_well_shaped) {
    figures found = measure(mesh_of(arena, "sphere.igs", index, "waterline=0.9998"));
    ck_assert_double_eq_tol(found.area / (2 * CB_PI * 1.9998), 1, 0.005);
    ck_assert_double_gt(found.least_sine, 0.45);
}

// The polynomial that is 1 at `own`, and 0 at the other whole numbers up to `last`.
static double lagrange(int own, int last, double x) {
    double value = 1;
    for (int k = 0; k <= last; k++) value *= k == own ? 1 : (x - k) / (own - k);
    return value;
}

// How far the elements are from the unit sphere, at a place that is no node.
static double distance_from_sphere(cb_arena *arena, const c2b_mesh *mesh) {
    const cb_lattice_point *lattice = cb_element_lattice(arena, mesh->corner_count, mesh->order);
    double worst = 0, u = 0.13 * mesh->order, v = 0.29 * mesh->order;
    for (int e = 0, order = mesh->order; e < mesh->element_count; e++) {
        cb_vec3 point = {0, 0, 0};
        for (int n = 0; n < mesh->nodes_per_element; n++) {
            int i = lattice[n].i, j = lattice[n].j, k = order - i - j;
            double weight = mesh->corner_count == 4
                                ? lagrange(i, order, u) * lagrange(j, order, v)
                                : lagrange(i, i, u) * lagrange(j, j, v) * lagrange(k, k, order - u - v);
            point = cb_add_scaled(point, node(mesh, mesh->elements[e * mesh->nodes_per_element + n]), weight);
        }
        worst = cb_max(worst, fabs(cb_length(point) - 1));
    }
    return worst;
}

ARENA_TEST(each_order_comes_nearer_to_the_sphere) {
    static const double bounds[] = {0.05, 1e-3, 7e-4, 3e-5};
    int order = 1 + index / 2;
    const c2b_mesh *mesh = mesh_of(arena, "sphere.igs", index % 2, cb_format(arena, "size=1 tol=1e-7 order=%d", order));
    ck_assert_double_lt(distance_from_sphere(arena, mesh), bounds[order - 1]);
    double worst = 0;
    for (int i = 0; i < mesh->node_count; i++) worst = cb_max(worst, fabs(cb_length(node(mesh, i)) - 1));
    ck_assert_double_lt(worst, 1e-7);
    // Neighbours share every node of a side, so that Euler's formula holds for the lattices too.
    ck_assert_int_eq(mesh->node_count, mesh->element_count * order * order / (index % 2 ? 1 : 2) + 2);
}

// The middle node of the first side of a quadratic element may slide to the quarter point, where the Jacobian vanishes.
ARENA_TEST(a_fold_is_never_proved_away) {
    int corners = 3 + index;
    cb_fold_test test = cb_fold_test_new(arena, corners, 2);
    const cb_lattice_point *lattice = cb_element_lattice(arena, corners, 2);
    cb_vec3 nodes[9];
    for (int n = 0; n < test.node_count; n++) nodes[n] = (cb_vec3){lattice[n].i / 2.0, lattice[n].j / 2.0, 0};
    for (int percent = 1; percent < 100; percent += 2) {
        nodes[corners].x = (percent + 0.5) / 100;
        ck_assert_int_eq(cb_prove_unfolded(arena, &test, nodes, NULL), fabs(nodes[corners].x - 0.5) < 0.25);
    }
    nodes[corners] = (cb_vec3){0.5, 0.6, 0};
    ck_assert(!cb_prove_unfolded(arena, &test, nodes, NULL));
}

ARENA_TEST(threads_change_nothing) {
    const c2b_mesh *one = mesh_of(arena, "flange.stp", index, "order=2 threads=1");
    const c2b_mesh *many = mesh_of(arena, "flange.stp", index, "order=2 threads=5");
    ck_assert_int_eq(one->node_count, many->node_count);
    ck_assert_int_eq(one->element_count, many->element_count);
    ck_assert(!memcmp(one->nodes, many->nodes, (size_t)one->node_count * sizeof(cb_vec3)));
    ck_assert(
        !memcmp(one->elements, many->elements, (size_t)(one->element_count * one->nodes_per_element) * sizeof(int)));
}

ARENA_TEST(too_many_elements_are_refused) {
    static const char *const options[] = {"elements=tri size=1e-5", "elements=quad size=1e-15",
                                          "elements=quad per-circle=100000", "elements=quad order=10 size=1e-3"};
    converted refused = try_to_convert_text(arena, sample_text(arena, "sphere.igs"), options[index]);
    ck_assert_int_eq(refused.status, C2B_ERROR_USAGE);
    ck_assert_ptr_nonnull(strstr(refused.message, "elements"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_solid_is_closed_outward_and_well_shaped, 0, 2 * CB_COUNT(SOLIDS));
    tcase_add_loop_test(tests, the_coarsest_mesh_is_still_closed_and_convex, 0, 2 * CB_COUNT(SOLIDS));
    tcase_add_loop_test(tests, a_cube_is_a_grid_of_squares, 0, 4);
    tcase_add_loop_test(tests, sides_follow_the_size, 0, 2);
    tcase_add_loop_test(tests, a_circle_has_the_sides_asked_for, 0, 8);
    tcase_add_loop_test(tests, small_sides_stay_near_small_features, 0, 2);
    tcase_add_loop_test(tests, a_ball_with_a_small_hole_is_well_shaped, 0, 2);
    tcase_add_loop_test(tests, each_order_comes_nearer_to_the_sphere, 0, 8);
    tcase_add_loop_test(tests, a_fold_is_never_proved_away, 0, 2);
    tcase_add_loop_test(tests, threads_change_nothing, 0, 2);
    tcase_add_loop_test(tests, too_many_elements_are_refused, 0, 4);
}
