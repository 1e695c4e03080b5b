#include "layout/cell_maps.h"

// The fit turns tangents by a little, so a patch needs this much to spare below a straight angle.
static const double WIDEST_CORNER = 176 * CB_DEGREE;

typedef struct polygon {
    const cb_ring *ring;
    cb_arc arcs[CB_MOST_SIDES];
} polygon;

// Transfinite interpolation: weights on the corners place a point, and each side adds its bulge. The point is a share
// of the way from the centre to the middle of a side.
static cb_vec2 on_spoke(const polygon *cell, int side, double share) {
    int count = cell->ring->count;
    double weights[CB_MOST_SIDES];
    for (int i = 0; i < count; i++)
        weights[i] = (1 - share) / count + (i == side || i == (side + 1) % count ? share / 2 : 0);
    cb_vec2 point = {0, 0};
    for (int i = 0; i < count; i++) {
        int next = (i + 1) % count;
        double both = weights[i] + weights[next], s = both > 0 ? weights[next] / both : 0;
        cb_vec2 bulge = cb_sub2(cb_arc_point(&cell->arcs[i], s), cb_mix2(cell->ring->at[i], cell->ring->at[next], s));
        // On a triangle the square reproduces quadratic maps.
        point = cb_add2(point, cb_add2(cb_scale2(cell->ring->at[i], weights[i]),
                                       cb_scale2(bulge, count == 3 ? both * both : both)));
    }
    return point;
}

// From the centre outward: a parabola, which is a cubic too.
static cb_arc spoke(cb_arena *arena, const polygon *cell, int side, cb_vec2 centre, bool curved) {
    static const double knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    cb_vec2 end = cb_arc_point(&cell->arcs[side], 0.5);
    if (!curved) return cb_arc_new(NULL, 0, 1, centre, end);
    cb_vec3 bulge = cb_lift(cb_scale2(cb_sub2(on_spoke(cell, side, 0.5), cb_mix2(centre, end, 0.5)), 4.0 / 3));
    const cb_vec4 points[4] = {{.w = 1}, cb_weighted(bulge, 1), cb_weighted(bulge, 1), {.w = 1}};
    cb_curve curve = {{3, 4, knots}, CB_COPY(arena, cb_vec4, points, 4), false};
    return cb_arc_new(CB_COPY(arena, cb_curve, &curve, 1), 0, 1, centre, end);
}

int cb_cell_maps(cb_arena *arena, const cb_cells *cells, const cb_ring *ring, cb_coons maps[CB_MOST_SIDES]) {
    polygon cell = {.ring = ring};
    bool curved = false;
    for (int i = 0; i < ring->count; i++) {
        cell.arcs[i] = cb_link_arc(cells, &cells->links.items[ring->links[i]], ring->at[i]);
        curved |= cells->links.items[ring->links[i]].course.curved;
    }
    if (ring->count == 4) {
        maps[0] = cb_coons_new(cell.arcs);
        return 1;
    }
    cb_vec2 centre = on_spoke(&cell, 0, 0);
    cb_arc spokes[CB_MOST_SIDES];
    for (int i = 0; i < ring->count; i++) spokes[i] = spoke(arena, &cell, i, centre, curved);
    for (int i = 0, last = ring->count - 1; i < ring->count; last = i++)
        maps[i] = cb_coons_new((cb_arc[4]){cb_arc_part(&cell.arcs[i], 0, 0.5), cb_arc_part(&spokes[i], 1, 0),
                                           spokes[last], cb_arc_part(&cell.arcs[last], 0.5, 1)});
    return ring->count;
}

bool cb_cell_is_regular(cb_arena *arena, const cb_cells *cells, const cb_ring *ring) {
    for (int i = 0; i < ring->count; i++) {
        double wedge = cb_wedge_before(cells, ring->links[i]);
        if (!(wedge > 0 && wedge < WIDEST_CORNER)) return false;
    }
    cb_coons maps[CB_MOST_SIDES];
    int count = cb_cell_maps(arena, cells, ring, maps);
    for (int i = 0; i < count; i++)
        if (!cb_coons_is_regular(arena, &maps[i])) return false;
    return true;
}
