#include "layout/cell_maps.h"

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

// From the centre outward.
static cb_arc spoke(const polygon *cell, int side, cb_vec2 centre, bool curved) {
    cb_vec2 end = cb_arc_point(&cell->arcs[side], 0.5);
    cb_arc arc = cb_arc_new(NULL, 0, 1, centre, end);
    if (curved) arc.bulge = cb_sub2(on_spoke(cell, side, 0.5), cb_mix2(centre, end, 0.5));
    return arc;
}

int cb_cell_maps(const cb_cells *cells, const cb_ring *ring, cb_coons maps[CB_MOST_SIDES]) {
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
    for (int i = 0; i < ring->count; i++) spokes[i] = spoke(&cell, i, centre, curved);
    cb_coons_star(cell.arcs, spokes, ring->count, maps);
    return ring->count;
}

bool cb_cell_is_regular(cb_arena *arena, const cb_cells *cells, const cb_ring *ring) {
    for (int i = 0; i < ring->count; i++) {
        double wedge = cb_wedge_before(cells, ring->links[i]);
        if (!(wedge > 0 && wedge < CB_WIDEST_CORNER)) return false;
    }
    cb_coons maps[CB_MOST_SIDES];
    int count = cb_cell_maps(cells, ring, maps);
    for (int i = 0; i < count; i++)
        if (!cb_coons_is_regular(arena, &maps[i])) return false;
    return true;
}
