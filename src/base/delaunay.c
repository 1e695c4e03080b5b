// Points go in one by one with Lawson's flips, and fixed edges by flipping away what crosses them (Sloan).
#include "base/delaunay.h"

#include "base/sets.h"

#include <stdint.h>
#include <string.h>

__extension__ typedef __int128 wide;
enum { MORTON_BITS = 14, LEVELS = 8 };

static int64_t turn(const cb_delaunay *mesh, int a, int b, int c) {
    cb_grid_point p = mesh->points[a], q = mesh->points[b], r = mesh->points[c];
    return (int64_t)(q.x - p.x) * (r.y - p.y) - (int64_t)(q.y - p.y) * (r.x - p.x);
}

// Whether the last point is inside the circle through the first three, which run counter-clockwise. On the circle,
// the point of highest rank counts as a little outside that of the others.
static bool in_circle(const cb_delaunay *mesh, const int corners[4]) {
    cb_grid_point d = mesh->points[corners[3]];
    wide sum = 0;
    int highest = 3;
    for (int i = 0; i < 3; i++) {
        cb_grid_point p = mesh->points[corners[i]];
        int64_t x = p.x - d.x, y = p.y - d.y;
        sum += (wide)(x * x + y * y) * turn(mesh, corners[3], corners[(i + 1) % 3], corners[(i + 2) % 3]);
        if (p.rank > mesh->points[corners[highest]].rank) highest = i;
    }
    if (sum != 0) return sum > 0;
    for (int i = 0; i < 4; i++)
        if (i != highest && mesh->points[corners[i]].rank == mesh->points[corners[highest]].rank) return false;
    return highest < 3 && turn(mesh, corners[3], corners[(highest + 1) % 3], corners[(highest + 2) % 3]) > 0;
}

static int origin(const cb_delaunay *mesh, int edge) {
    return mesh->edges[edge].origin;
}
static int target(const cb_delaunay *mesh, int edge) {
    return origin(mesh, cb_next_edge(edge));
}
static int apex(const cb_delaunay *mesh, int edge) {
    return origin(mesh, cb_previous_edge(edge));
}

static void put(cb_delaunay *mesh, int edge, cb_half_edge value) {
    mesh->edges[edge] = value;
    mesh->leaving[value.origin] = edge;
    if (value.twin >= 0) mesh->edges[value.twin].twin = edge;
}

// Afterwards `edge` and its twin are the new diagonal.
static void flip(cb_delaunay *mesh, int edge) {
    int twin = mesh->edges[edge].twin;
    int slots[4] = {cb_next_edge(edge), cb_previous_edge(edge), cb_next_edge(twin), cb_previous_edge(twin)};
    cb_half_edge old[4];
    for (int i = 0; i < 4; i++) old[i] = mesh->edges[slots[i]];
    put(mesh, edge, (cb_half_edge){old[3].origin, twin, false});
    put(mesh, twin, (cb_half_edge){old[1].origin, edge, false});
    for (int i = 0; i < 4; i++) put(mesh, slots[i], old[(i + 1) % 4]);
}

static void restore(cb_arena *arena, cb_delaunay *mesh, cb_ints *suspects) {
    while (suspects->count) {
        int edge = suspects->items[--suspects->count], twin = mesh->edges[edge].twin;
        if (twin < 0 || mesh->edges[edge].fixed) continue;
        int corners[4] = {origin(mesh, edge), target(mesh, edge), apex(mesh, edge), apex(mesh, twin)};
        if (!in_circle(mesh, corners)) continue;
        flip(mesh, edge);
        for (int i = 0; i < 4; i++)
            CB_PUSH(arena, *suspects, (i % 2 ? cb_next_edge : cb_previous_edge)(i / 2 ? edge : twin));
    }
}

// A half-edge of the triangle that holds the point; the one that it lies on, if any.
static int walk(const cb_delaunay *mesh, int edge, int point) {
    for (int clear = 0; clear < 3; edge = cb_next_edge(edge)) {
        bool beyond = turn(mesh, origin(mesh, edge), target(mesh, edge), point) < 0;
        if (beyond) edge = mesh->edges[edge].twin;
        clear = beyond ? 1 : clear + 1;
    }
    for (int i = 0; i < 2 && turn(mesh, origin(mesh, edge), target(mesh, edge), point) != 0; i++)
        edge = cb_next_edge(edge);
    return edge;
}

static void insert(cb_arena *arena, cb_delaunay *mesh, int point, int near, cb_ints *suspects) {
    int edge = walk(mesh, near, point), first = mesh->edge_count;
    int next = cb_next_edge(edge), previous = cb_previous_edge(edge);
    bool on_edge = turn(mesh, origin(mesh, edge), target(mesh, edge), point) == 0;
    if (on_edge && (turn(mesh, target(mesh, edge), apex(mesh, edge), point) == 0 ||
                    turn(mesh, apex(mesh, edge), origin(mesh, edge), point) == 0))
        return;
    int a = origin(mesh, edge), b = target(mesh, edge), c = apex(mesh, edge), twin = mesh->edges[edge].twin;
    mesh->edge_count += 6;
    put(mesh, first, mesh->edges[next]);
    put(mesh, first + 3, mesh->edges[previous]);
    const int spokes[3][4] = {
        {next, b, first + 2, point}, {first + 1, c, first + 5, point}, {first + 4, a, previous, point}};
    for (int i = 0; i < 3; i++) {
        put(mesh, spokes[i][0], (cb_half_edge){spokes[i][1], spokes[i][2], false});
        put(mesh, spokes[i][2], (cb_half_edge){spokes[i][3], spokes[i][0], false});
    }
    CB_PUSH(arena, *suspects, first);
    CB_PUSH(arena, *suspects, first + 3);
    if (on_edge) {
        flip(mesh, edge);
        CB_PUSH(arena, *suspects, cb_previous_edge(edge));
        CB_PUSH(arena, *suspects, cb_next_edge(twin));
    } else {
        CB_PUSH(arena, *suspects, edge);
    }
    restore(arena, mesh, suspects);
}

// Ever denser random samples, each along a Z curve: few flips and short walks, whatever the input's order.
static double insertion_key(cb_grid_point point, int index) {
    uint32_t hash = (uint32_t)(((uint64_t)index * 2654435761U) & UINT32_MAX), key = LEVELS;
    for (; key > 0 && hash >> 29 == 0; hash = (hash & (UINT32_MAX >> 3)) << 3) key--;
    uint64_t code = key;
    for (int bit = 27; bit > 27 - MORTON_BITS; bit--)
        code = 4 * code + (((unsigned)(point.x + CB_GRID_REACH) >> bit) & 1) * 2 +
               (((unsigned)(point.y + CB_GRID_REACH) >> bit) & 1);
    return (double)code;
}

cb_delaunay cb_delaunay_new(cb_arena *arena, const cb_grid_point *points, int count) {
    cb_delaunay mesh = {CB_NEW(arena, cb_grid_point, count + 3), CB_NEW(arena, cb_half_edge, 6 * (size_t)count + 3),
                        CB_NEW(arena, int, count + 3), count, 3};
    memcpy(mesh.points, points, (size_t)count * sizeof *points);
    static const int frame[3][2] = {{-5, -2}, {5, -2}, {0, 4}};
    for (int i = 0; i < 3; i++) {
        mesh.points[count + i] = (cb_grid_point){frame[i][0] * CB_GRID_REACH, frame[i][1] * CB_GRID_REACH, -1 - i};
        put(&mesh, i, (cb_half_edge){count + i, -1, false});
    }
    cb_ranked *order = CB_NEW(arena, cb_ranked, count);
    for (int i = 0; i < count; i++) {
        order[i] = (cb_ranked){insertion_key(points[i], i), i};
        mesh.leaving[i] = -1;
    }
    cb_sort_ranked(order, count);
    cb_ints suspects = {0};
    for (int i = 0; i < count; i++) insert(arena, &mesh, order[i].index, mesh.edge_count - 1, &suspects);
    return mesh;
}

static int next_round_origin(const cb_delaunay *mesh, int edge) {
    return mesh->edges[cb_previous_edge(edge)].twin;
}

int cb_delaunay_find(const cb_delaunay *mesh, int from, int to) {
    int first = mesh->leaving[from], edge = first;
    while (edge >= 0 && target(mesh, edge) != to) {
        edge = next_round_origin(mesh, edge);
        if (edge == first) return -1;
    }
    return edge;
}

// Adds the two ends of each edge that crosses the line: first the one to its right.
static bool find_crossings(cb_arena *arena, const cb_delaunay *mesh, int from, int to, cb_ints *ends) {
    int edge = mesh->leaving[from];
    while (turn(mesh, from, target(mesh, edge), to) <= 0 || turn(mesh, from, apex(mesh, edge), to) >= 0) {
        edge = next_round_origin(mesh, edge);
        if (edge == mesh->leaving[from]) return false;
    }
    for (edge = cb_next_edge(edge); !mesh->edges[edge].fixed;) {
        CB_PUSH(arena, *ends, origin(mesh, edge));
        CB_PUSH(arena, *ends, target(mesh, edge));
        edge = mesh->edges[edge].twin;
        if (apex(mesh, edge) == to) return true;
        int64_t side = turn(mesh, from, to, apex(mesh, edge));
        if (side == 0) return false;
        edge = side > 0 ? cb_next_edge(edge) : cb_previous_edge(edge);
    }
    return false;
}

// Of the two ends, at least one is not a corner of the frame, round which one cannot turn.
static int find_either_way(const cb_delaunay *mesh, int a, int b) {
    return a < b ? cb_delaunay_find(mesh, a, b) : cb_delaunay_find(mesh, b, a);
}

static bool separates(const cb_delaunay *mesh, int a, int b, int c, int d) {
    int64_t first = turn(mesh, a, b, c), second = turn(mesh, a, b, d);
    return (first > 0 && second < 0) || (first < 0 && second > 0);
}

bool cb_delaunay_fix(cb_arena *arena, cb_delaunay *mesh, int from, int to) {
    if (mesh->leaving[from] < 0 || mesh->leaving[to] < 0) return false;
    cb_ints queue = {0}, made = {0}, suspects = {0};
    if (cb_delaunay_find(mesh, from, to) < 0 && !find_crossings(arena, mesh, from, to, &queue)) return false;
    for (int i = 0; i < queue.count; i += 2) {
        int a = queue.items[i], b = queue.items[i + 1], edge = find_either_way(mesh, a, b);
        int c = apex(mesh, edge), d = apex(mesh, mesh->edges[edge].twin);
        bool convex = separates(mesh, c, d, a, b);
        if (convex) flip(mesh, edge);
        cb_ints *list = convex && !separates(mesh, from, to, c, d) ? &made : &queue;
        CB_PUSH(arena, *list, convex ? c : a);
        CB_PUSH(arena, *list, convex ? d : b);
    }
    int edge = cb_delaunay_find(mesh, from, to);
    mesh->edges[edge].fixed = mesh->edges[mesh->edges[edge].twin].fixed = true;
    for (int i = 0; i < made.count; i += 2) {
        int suspect = find_either_way(mesh, made.items[i], made.items[i + 1]);
        if (suspect >= 0) CB_PUSH(arena, suspects, suspect);
    }
    restore(arena, mesh, &suspects);
    return true;
}
