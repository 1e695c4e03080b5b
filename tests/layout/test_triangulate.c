#include "layout/triangulate.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

static double twice_area(cb_grid_point a, cb_grid_point b, cb_grid_point c) {
    return (double)(b.x - a.x) * (c.y - a.y) - (double)(b.y - a.y) * (c.x - a.x);
}

// On a small grid many points repeat or lie on lines and circles, and doubles are exact.
ARENA_TEST(no_point_lies_in_a_circumcircle) {
    enum { COUNT = 150 };
    uint64_t state = 1 + (uint64_t)index;
    cb_grid_point points[COUNT];
    for (int i = 0; i < COUNT; i++)
        points[i] = (cb_grid_point){(int)(14 * random_share(&state)), (int)(14 * random_share(&state)), i};
    cb_delaunay mesh = cb_delaunay_new(arena, points, COUNT);
    int inserted = 0;
    for (int i = 0; i < COUNT; i++) inserted += mesh.leaving[i] >= 0;
    ck_assert_int_eq(mesh.edge_count, 3 * (2 * inserted + 1));
    for (int edge = 0; edge < mesh.edge_count; edge += 3) {
        cb_grid_point corners[3];
        bool on_frame = false;
        for (int k = 0; k < 3; k++) {
            corners[k] = mesh.points[mesh.edges[edge + k].origin];
            on_frame |= mesh.edges[edge + k].origin >= COUNT;
        }
        if (on_frame) continue;
        double most = 0;
        for (int i = 0; i < COUNT; i++) {
            double inside = 0;
            for (int k = 0; k < 3; k++)
                inside += (pow(corners[k].x - points[i].x, 2) + pow(corners[k].y - points[i].y, 2)) *
                          twice_area(points[i], corners[(k + 1) % 3], corners[(k + 2) % 3]);
            most = cb_max(most, inside);
        }
        ck_assert(twice_area(corners[0], corners[1], corners[2]) > 0 && most == 0);
    }
}

static double filled_area(const cb_polygon *polygon, cb_triangle_sides sides) {
    double area = 0;
    for (int i = 0; i < sides.count; i += 3) {
        cb_vec2 steps[2];
        for (int k = 0; k < 2; k++) {
            cb_chord line = sides.items[i + k].line;
            steps[k] = cb_sub2(polygon->points[line.to], polygon->points[line.from]);
            steps[k].x += line.turns * polygon->period;
        }
        ck_assert_double_gt(cb_cross2(steps[0], steps[1]), 0);
        area += cb_cross2(steps[0], steps[1]) / 2;
    }
    return area;
}

ARENA_TEST(a_spiky_polygon_is_filled) {
    enum { COUNT = 60 };
    uint64_t state = 1 + (uint64_t)index;
    cb_vec2 points[COUNT];
    cb_chord chords[COUNT];
    double area = 0;
    for (int i = 0; i < COUNT; i++) {
        points[i] =
            cb_scale2((cb_vec2){cos(2 * CB_PI * i / COUNT), sin(2 * CB_PI * i / COUNT)}, 0.05 + random_share(&state));
        chords[i] = (cb_chord){i, (i + 1) % COUNT, 0};
    }
    for (int i = 0; i < COUNT; i++) area += cb_cross2(points[i], points[(i + 1) % COUNT]) / 2;
    cb_polygon polygon = {points, chords, COUNT, COUNT, 0};
    cb_triangle_sides sides;
    ck_assert_int_eq(cb_triangulate(arena, &polygon, &sides), -1);
    ck_assert_int_eq(sides.count, 3 * (COUNT - 2));
    ck_assert_double_eq_tol(filled_area(&polygon, sides), area, 1e-12);
}

// Every four neighbours lie on a circle, and each period must be cut alike.
ARENA_TEST(a_periodic_band_is_filled_once) {
    cb_vec2 points[8];
    cb_chord chords[8];
    for (int i = 0; i < 4; i++) {
        points[i] = (cb_vec2){i, 0};
        points[4 + i] = (cb_vec2){i, 50};
        chords[i] = (cb_chord){i, (i + 1) % 4, i == 3};
        chords[4 + i] = (cb_chord){4 + (i + 1) % 4, 4 + i, -(i == 3)};
    }
    cb_polygon polygon = {points, chords, 8, 8, 4};
    cb_triangle_sides sides;
    ck_assert_int_eq(cb_triangulate(arena, &polygon, &sides), -1);
    ck_assert_double_eq_tol(filled_area(&polygon, sides), 200, 1e-12);
    for (int i = 0; i < sides.count; i++)
        ck_assert(sides.items[i].chord >= 0 || sides.items[sides.items[i].twin].twin == i);
}

ARENA_TEST(crossed_chords_are_named) {
    const cb_vec2 points[] = {{0, 0}, {1, 1}, {1, 0}, {0, 1}};
    const cb_chord chords[] = {{0, 1, 0}, {1, 2, 0}, {2, 3, 0}, {3, 0, 0}};
    ck_assert_int_eq(cb_triangulate(arena, &(cb_polygon){points, chords, 4, 4, 0}, &(cb_triangle_sides){0}), 2);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_point_lies_in_a_circumcircle, 0, 4);
    tcase_add_loop_test(tests, a_spiky_polygon_is_filled, 0, 4);
    tcase_add_test(tests, a_periodic_band_is_filled_once);
    tcase_add_test(tests, crossed_chords_are_named);
}
