#include "support/written.h"

#include <check.h>
#include <stdlib.h>
#include <string.h>

// Check records the place of every assertion that holds, which is too slow for each number of a file.
#define REQUIRE(condition)                                \
    do {                                                  \
        if (!(condition)) ck_abort_msg("%s", #condition); \
    } while (0)

typedef struct cursor {
    cb_arena *arena;
    const char *at;
} cursor;

static const char *next_line(cursor *text) {
    const char *end = strchr(text->at, '\n');
    REQUIRE(end && end > text->at);
    const char *line = cb_format(text->arena, "%.*s", (int)(end - text->at), text->at);
    text->at = end + 1;
    return line;
}

static void expect_line(cursor *text, const char *start) {
    const char *line = next_line(text);
    if (strncmp(line, start, strlen(start))) ck_abort_msg("expected '%s', found '%.80s'", start, line);
}

// A line of exactly `count` numbers, or of any number of them if that is 0.
static cb_doubles next_numbers(cursor *text, int count) {
    const char *line = next_line(text);
    REQUIRE(strspn(line, "0123456789 .E+-") == strlen(line));
    cb_doubles numbers = {0};
    for (char *end; line[strspn(line, " ")]; line = end) {
        CB_PUSH(text->arena, numbers, strtod(line, &end));
        REQUIRE(end > line);
    }
    REQUIRE(numbers.items && (!count || numbers.count == count));
    return numbers;
}

static int next_count(cursor *text) {
    return (int)next_numbers(text, 1).items[0];
}

// From a number that counts from 1.
static int index_below(double number, int count) {
    REQUIRE(number >= 1 && number <= count);
    return (int)number - 1;
}

static const cb_surface *next_patch(cursor *text) {
    expect_line(text, "PATCH ");
    const double *degrees = next_numbers(text, 2).items, *counts = next_numbers(text, 2).items, *rows[4];
    cb_surface *surface = CB_NEW(text->arena, cb_surface, 1);
    for (int axis = 0; axis < 2; axis++) {
        int degree = (int)degrees[axis], count = (int)counts[axis];
        surface->basis[axis] = (cb_basis){degree, count, next_numbers(text, count + degree + 1).items};
        REQUIRE(!cb_basis_fault(&surface->basis[axis]));
        REQUIRE(surface->basis[axis].knots[degree] == 0 && surface->basis[axis].knots[count] == 1);
    }
    int count = surface->basis[0].count * surface->basis[1].count;
    for (int row = 0; row < 4; row++) rows[row] = next_numbers(text, count).items;
    cb_vec4 *points = CB_NEW(text->arena, cb_vec4, count);
    for (int i = 0; i < count; i++) points[i] = (cb_vec4){rows[0][i], rows[1][i], rows[2][i], rows[3][i]};
    surface->points = points;
    surface->rational = true;
    return surface;
}

// By three Gauss points each way in each of several parts of a span.
static void integrate(cb_arena *arena, const cb_surface *surface, written_figures *figures) {
    enum { PARTS = 4 };
    const double nodes[3] = {0.5 - sqrt(0.15), 0.5, 0.5 + sqrt(0.15)}, shares[3] = {5 / 18., 8 / 18., 5 / 18.};
    cb_doubles at[2] = {{0}}, weights[2] = {{0}};
    for (int axis = 0; axis < 2; axis++) {
        cb_doubles breaks = cb_basis_breaks(arena, &surface->basis[axis]);
        for (int span = 0; span + 1 < breaks.count; span++)
            for (int part = 0; part < PARTS; part++)
                for (int k = 0; k < 3; k++) {
                    double width = (breaks.items[span + 1] - breaks.items[span]) / PARTS;
                    CB_PUSH(arena, at[axis], breaks.items[span] + (part + nodes[k]) * width);
                    CB_PUSH(arena, weights[axis], shares[k] * width);
                }
    }
    for (int i = 0; i < at[0].count; i++)
        for (int j = 0; j < at[1].count; j++) {
            cb_surface_jet jet = cb_surface_evaluate(surface, (cb_vec2){at[0].items[i], at[1].items[j]}, 1);
            cb_vec3 normal = cb_scale(cb_cross(jet.du, jet.dv), weights[0].items[i] * weights[1].items[j]);
            figures->area += cb_length(normal);
            figures->volume += cb_dot(jet.point, normal) / 3;
        }
}

typedef struct side {
    const cb_surface *surface;
    int place;
    const cb_basis *basis;
} side;

static side next_side(cursor *text, const written_patches *patches, bool *used) {
    const double *numbers = next_numbers(text, 2).items;
    int patch = index_below(numbers[0], patches->surfaces.count), place = index_below(numbers[1], 4);
    REQUIRE(!used[4 * patch + place]);
    used[4 * patch + place] = true;
    const cb_surface *surface = patches->surfaces.items[patch];
    return (side){surface, place, &surface->basis[place < 2]};
}

static cb_vec4 side_point(side of, int k) {
    int columns = of.surface->basis[0].count, rows = of.surface->basis[1].count;
    const int at[4] = {k * columns, k * columns + columns - 1, k, (rows - 1) * columns + k};
    return of.surface->points[at[of.place]];
}

static bool same_point(cb_vec4 a, cb_vec4 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z && a.w == b.w;
}

static void check_interface(side a, side b, int sense) {
    const int counter_clockwise[4] = {-1, 1, 1, -1};
    REQUIRE(counter_clockwise[a.place] * counter_clockwise[b.place] * sense == -1);
    REQUIRE(a.basis->degree == b.basis->degree && a.basis->count == b.basis->count);
    for (int k = 0, last = a.basis->count - 1; k <= last; k++)
        REQUIRE(same_point(side_point(a, k), side_point(b, sense > 0 ? k : last - k)));
    for (int k = 0, last = a.basis->count + a.basis->degree; k <= last; k++)
        REQUIRE(fabs(a.basis->knots[k] - (sense > 0 ? b.basis->knots[k] : 1 - b.basis->knots[last - k])) < 1e-14);
}

static void read_subdomains(cursor *text, int subdomains, int patches) {
    bool *placed = CB_NEW(text->arena, bool, patches);
    for (int i = 0; i < subdomains; i++) {
        expect_line(text, "SUBDOMAIN ");
        cb_doubles members = next_numbers(text, 0);
        for (int k = 0; k < members.count; k++) {
            int patch = index_below(members.items[k], patches);
            REQUIRE(!placed[patch]);
            placed[patch] = true;
        }
    }
    for (int i = 0; i < patches; i++) REQUIRE(placed[i]);
}

written_patches read_geopdes(cb_arena *arena, const char *content) {
    cursor text = {arena, content};
    for (int i = 0; i < 4; i++) expect_line(&text, "#");
    const double *header = next_numbers(&text, 5).items;
    REQUIRE(header[0] == 2 && header[1] == 3);
    int count = (int)header[2], interfaces = (int)header[3];
    written_patches patches = {.figures.groups = (int)header[4]};
    for (int i = 0; i < count; i++) {
        CB_PUSH(arena, patches.surfaces, next_patch(&text));
        integrate(arena, patches.surfaces.items[i], &patches.figures);
    }
    bool *used = CB_NEW(arena, bool, 4 * count);
    for (int i = 0; i < interfaces; i++) {
        expect_line(&text, "INTERFACE ");
        side first = next_side(&text, &patches, used);
        side second = next_side(&text, &patches, used);
        check_interface(first, second, next_count(&text));
    }
    read_subdomains(&text, patches.figures.groups, count);
    while (*text.at) {
        expect_line(&text, "BOUNDARY ");
        for (int left = next_count(&text); left > 0; left--, patches.figures.free_sides++)
            next_side(&text, &patches, used);
    }
    ck_assert_int_eq(2 * interfaces + patches.figures.free_sides, 4 * count);
    return patches;
}

static cb_vec4 corner(const cb_surface *surface, int turn) {
    int columns = surface->basis[0].count, all = columns * surface->basis[1].count;
    const int at[4] = {0, columns - 1, all - 1, all - columns};
    return surface->points[at[turn]];
}

// Bit k is set if corner k of `a` is a corner of `b`.
static int shared_corners(const cb_surface *a, const cb_surface *b) {
    int shared = 0;
    for (int k = 0; k < 16; k++)
        if ((a != b || k / 4 != k % 4) && same_point(corner(a, k / 4), corner(b, k % 4))) shared |= 1 << k / 4;
    return shared;
}

written_patches read_bembel(cb_arena *arena, const char *text) {
    written_patches patches = read_geopdes(arena, text);
    REQUIRE(strstr(text, " \nPATCH 1\n"));
    int count = patches.surfaces.count, shared_sides = 0;
    for (int i = 0; i < count; i++) {
        const cb_surface *patch = patches.surfaces.items[i];
        for (int axis = 0; axis < 2; axis++)
            REQUIRE(patch->basis[axis].count == patch->basis[axis].degree + 1 && patch->basis[axis].degree <= 20);
        for (int k = 0; k < count; k++) {
            int shared = shared_corners(patch, patches.surfaces.items[k]);
            bool is_side = shared == 0x3 || shared == 0x6 || shared == 0xC || shared == 0x9;
            REQUIRE(k == i ? !shared : is_side || !(shared & (shared - 1)));
            shared_sides += is_side;
        }
    }
    // So no free sides are taken for one, and no side has a third patch.
    ck_assert_int_eq(shared_sides + patches.figures.free_sides, 4 * count);
    return patches;
}
