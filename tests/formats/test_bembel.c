// Patches whose spans break Bembel's rules are cut until they keep them, and the geometry stays.
#include "formats/patches/bembel_cells.h"
#include "support/harness.h"
#include "support/written.h"

#include <stdlib.h>
#include <string.h>

static const cb_surface *bezier_patch(cb_arena *arena, int u_degree, int v_degree, const cb_vec3 *net) {
    const double ends[] = {0, 1};
    return cb_surface_new(arena, cb_basis_on_breaks(arena, u_degree, ends, 2, 1),
                          cb_basis_on_breaks(arena, v_degree, ends, 2, 1), net, NULL);
}

static cb_multipatch multipatch(cb_arena *arena, int count, const cb_surface *const *surfaces, const cb_joint *joints) {
    cb_multipatch patches = {count, CB_COPY(arena, const cb_surface *, surfaces, count),
                             CB_COPY(arena, cb_joint, joints, 4 * count), .unit = 1};
    CB_PUSH(arena, patches.groups.names, "all");
    patches.groups.of_patch = CB_NEW(arena, int, count);
    return patches;
}

// Two sheets over the unit square that share all four sides, so only two patches meet at each corner.
// The height is 16 u (1 - u) v (1 - v) and the volume 8 / 9. The lower sheet has u the other way.
static cb_multipatch pillow(cb_arena *arena, const double *knots, int knot_count) {
    const cb_surface *sheets[2];
    for (int sheet = 0; sheet < 2; sheet++) {
        cb_vec3 net[9] = {{0, 0, 0},   {0.5, 0, 0}, {1, 0, 0},   {0, 0.5, 0}, {0.5, 0.5, sheet ? -4 : 4},
                          {1, 0.5, 0}, {0, 1, 0},   {0.5, 1, 0}, {1, 1, 0}};
        sheets[sheet] = bezier_patch(arena, 2, 2, net);
        for (int axis = 0; axis < 2 && knot_count; axis++)
            sheets[sheet] = cb_surface_insert_knots(arena, sheets[sheet], axis, knots, knot_count);
    }
    sheets[1] = cb_surface_reverse(arena, sheets[1], 0);
    const cb_joint joints[] = {{5, false}, {4, false}, {6, true}, {7, true},
                               {1, false}, {0, false}, {2, true}, {3, true}};
    return multipatch(arena, 2, sheets, joints);
}

static const char *printed(cb_arena *arena, const cb_multipatch *patches) {
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    ck_assert_ptr_nonnull(stream);
    cb_print_geopdes(arena, patches, stream);
    ck_assert_int_eq(fclose(stream), 0);
    cb_arena_defer(arena, free, text);
    return text;
}

static written_patches cut_and_compare(cb_arena *arena, cb_multipatch patches) {
    written_figures before = read_geopdes(arena, printed(arena, &patches)).figures;
    cb_multipatch cells = cb_bembel_cells(arena, &patches);
    written_patches after = read_bembel(arena, printed(arena, &cells));
    ck_assert_double_eq_tol(after.figures.area, before.area, 1e-3 * before.area);
    ck_assert_double_eq_tol(after.figures.volume, before.volume, 1e-6);
    ck_assert_int_eq(cb_warning_count(arena), 0);
    return after;
}

ARENA_TEST(corners_of_two_patches_are_inset) {
    const double knots[] = {0.1, 1 / 3., 0.7};
    written_patches cells = cut_and_compare(arena, pillow(arena, knots, index));
    ck_assert_double_eq_tol(cells.figures.volume, 8 / 9., 1e-6);
    ck_assert_int_eq(cells.figures.free_sides, 0);
    int spans = 2 * (index + 1) * (index + 1), inset = index ? 4 : 1;
    ck_assert_int_eq(cells.surfaces.count, spans + 4 * inset);
    for (int i = 0; i < cells.surfaces.count; i++) {
        cb_vec3 p = cb_surface_point(cells.surfaces.items[i], (cb_vec2){0.3, 0.8});
        ck_assert_double_eq_tol(fabs(p.z), 16 * p.x * (1 - p.x) * p.y * (1 - p.y), 1e-14);
    }
}

ARENA_TEST(a_ring_of_two_halves_is_cut) {
    const cb_vec3 front[] = {{1, 0, 0}, {0, 2, 0}, {-1, 0, 0}, {1, 0, 1}, {0, 2, 1}, {-1, 0, 1}};
    const cb_vec3 back[] = {{-1, 0, 0}, {0, -2, 0}, {1, 0, 0}, {-1, 0, 1}, {0, -2, 1}, {1, 0, 1}};
    const cb_surface *halves[] = {bezier_patch(arena, 2, 1, front), bezier_patch(arena, 2, 1, back)};
    const cb_joint joints[] = {{5, false}, {4, false}, {-1, false}, {-1, false},
                               {1, false}, {0, false}, {-1, false}, {-1, false}};
    ck_assert_int_eq(cut_and_compare(arena, multipatch(arena, 2, halves, joints)).surfaces.count, 3);
}

ARENA_TEST(a_patch_that_meets_itself_is_cut) {
    const cb_vec3 net[] = {{0, 0, 0}, {3, -2, 0}, {3, 2, 0}, {0, 0, 0}, {0, 0, 1}, {3, -2, 1}, {3, 2, 1}, {0, 0, 1}};
    const cb_surface *drop = bezier_patch(arena, 3, 1, net);
    const cb_joint joints[] = {{1, false}, {0, false}, {-1, false}, {-1, false}};
    ck_assert_int_eq(cut_and_compare(arena, multipatch(arena, 1, &drop, joints)).surfaces.count, 3);
}

ARENA_TEST(patches_that_only_touch_get_a_warning) {
    const cb_vec3 left[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}};
    const cb_vec3 right[] = {{1 + 1e-10, 0, 0}, {2, 0, 0}, {1, 1, 0}, {2, 1, 0}};
    const cb_surface *squares[] = {bezier_patch(arena, 1, 1, left), bezier_patch(arena, 1, 1, right)};
    cb_joint joints[8];
    for (int i = 0; i < 8; i++) joints[i] = (cb_joint){-1, false};
    cb_multipatch patches = multipatch(arena, 2, squares, joints);
    cb_bembel_cells(arena, &patches);
    ck_assert_int_eq(cb_warning_count(arena), 1);
    ck_assert_ptr_nonnull(strstr(cb_warning(arena, 0), "touch near (1, 0, 0)"));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, corners_of_two_patches_are_inset, 0, 4);
    tcase_add_test(tests, a_ring_of_two_halves_is_cut);
    tcase_add_test(tests, a_patch_that_meets_itself_is_cut);
    tcase_add_test(tests, patches_that_only_touch_get_a_warning);
}
