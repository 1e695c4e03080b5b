#include "layout/improve.h"

#include "layout/partition.h"

#include <string.h>

// A four-sided cell with lower fines than this is left alone.
static const double HARMLESS_FINE = 2.1;
// A change must gain this much, and this share, so that rounding decides nothing.
static const double LEAST_GAIN = 1e-3, LEAST_SHARE = 1e-9;
// Where a surface is singular, a side may be judged differently each time, and the search would go round in circles.
enum { VISITS_PER_LINK = 30 };
enum { MOST_CLEARED = 2 * CB_MOST_PARTITIONED };

typedef struct cavity {
    cb_ring ring;
    int depths[CB_MOST_SIDES]; // for each link of the ring: how many cells from the first one it is
    int cleared[MOST_CLEARED], cleared_count;
    double cost;
} cavity;

typedef struct search {
    cb_arena *arena;
    cb_cells *cells;
    const cb_prices *prices;
    cb_ints queue;
    CB_LIST(bool) settled; // by link
} search;

static bool repeats_node(const cb_cells *cells, const int *links, int count) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < i; k++)
            if (cells->links.items[links[i]].node == cells->links.items[links[k]].node) return true;
    return false;
}

// Takes in the cell beyond a link of the ring, if the ring stays small and simple. A free node that it encloses goes.
static bool widen(const search *self, cavity *hole, int place) {
    const cb_link *links = self->cells->links.items;
    int twin = links[hole->ring.links[place]].twin;
    if (twin < 0) return false;
    cb_ring beyond = cb_ring_of_cell(self->cells, twin);
    int joined[2 * CB_MOST_SIDES], depths[2 * CB_MOST_SIDES], count = 0, cleared = hole->cleared_count;
    for (int i = 1; i < hole->ring.count; i++, count++) {
        joined[count] = hole->ring.links[(place + i) % hole->ring.count];
        depths[count] = hole->depths[(place + i) % hole->ring.count];
        if (joined[count] == twin) return false;
    }
    if (cleared + beyond.count > MOST_CLEARED) return false;
    hole->cleared[cleared++] = twin;
    int first = 0, from = 1, to = beyond.count;
    for (; from < to && count > first && links[joined[count - 1]].twin == beyond.links[from]; from++, count--) {
        if (self->cells->nodes.items[links[beyond.links[from]].node].fixed) return false;
        hole->cleared[cleared++] = beyond.links[from];
    }
    for (; from < to && count > first && links[joined[first]].twin == beyond.links[to - 1]; to--, first++) {
        if (self->cells->nodes.items[links[joined[first]].node].fixed) return false;
        hole->cleared[cleared++] = beyond.links[to - 1];
    }
    for (; from < to; from++, count++) {
        joined[count] = beyond.links[from];
        depths[count] = hole->depths[place] + 1;
    }
    count -= first;
    if (count < 3 || count > CB_MOST_PARTITIONED || repeats_node(self->cells, joined + first, count)) return false;
    hole->ring.count = count;
    memcpy(hole->ring.links, joined + first, (size_t)count * sizeof *joined);
    memcpy(hole->depths, depths + first, (size_t)count * sizeof *depths);
    hole->cleared_count = cleared;
    hole->cost += cb_ring_cost(self->cells, &beyond, self->prices);
    return true;
}

static void widen_fully(const search *self, cavity *hole) {
    for (int depth = 0; depth < 3; depth++)
        for (int i = 0; i < hole->ring.count; i++)
            if (hole->depths[i] == depth && widen(self, hole, i)) i = -1;
}

static void unsettle(search *self, int link) {
    while (self->settled.count < self->cells->links.count) CB_PUSH(self->arena, self->settled, false);
    self->settled.items[link] = false;
    CB_PUSH(self->arena, self->queue, link);
}

static void refill(search *self, const cavity *hole, const cb_partition *partition) {
    cb_link *links = self->cells->links.items;
    for (int i = 0; i < hole->cleared_count; i++)
        links[hole->cleared[i]].node = links[links[hole->cleared[i]].twin].node = -1;
    const cb_ring *ring = &hole->ring;
    for (int i = 0, last = ring->count - 1; i < ring->count; last = i++) {
        links[ring->links[last]].next = ring->links[i];
        links[ring->links[i]].previous = ring->links[last];
    }
    // Within the part that a diagonal encloses, its way back is what leaves its end.
    int closing[CB_MOST_PARTITIONED];
    memcpy(closing, ring->links, (size_t)ring->count * sizeof *closing);
    for (int i = 0; i < partition->count; i++) {
        cb_diagonal diagonal = partition->diagonals[i];
        int added =
            cb_join_nodes(self->arena, self->cells, ring->links[diagonal.from], closing[diagonal.to], diagonal.course);
        closing[diagonal.to] = added + 1;
        unsettle(self, added);
        unsettle(self, added + 1);
    }
    unsettle(self, ring->links[0]);
    for (int i = 0; i < ring->count; i++) {
        int twin = self->cells->links.items[ring->links[i]].twin;
        if (twin >= 0) unsettle(self, twin);
    }
}

static bool try_cavity(search *self, cavity *hole) {
    cb_ring_place(self->cells, &hole->ring);
    cb_partition partition;
    if (!cb_partition_ring(self->cells, &hole->ring, self->prices, hole->cost * (1 - LEAST_SHARE) - LEAST_GAIN,
                           &partition))
        return false;
    refill(self, hole, &partition);
    return true;
}

static bool is_cleared(const cavity *hole, const cb_link *links, int link) {
    for (int i = 0; i < hole->cleared_count; i++)
        if (hole->cleared[i] == link || hole->cleared[i] == links[link].twin) return true;
    return false;
}

static bool is_whole_region(const search *self, const cavity *hole) {
    for (int i = 0; i < hole->ring.count; i++)
        if (self->cells->links.items[hole->ring.links[i]].twin >= 0) return false;
    return true;
}

static void settle(search *self, int link) {
    cb_ring ring = cb_ring_of_cell(self->cells, link);
    for (int i = 0; i < ring.count; i++) self->settled.items[ring.links[i]] = true;
}

// Each neighbour is in one cavity at least.
static void improve_cell(search *self, int link) {
    settle(self, link);
    cavity cell = {.ring = cb_ring_of_cell(self->cells, link)};
    cell.cost = cb_ring_cost(self->cells, &cell.ring, self->prices);
    if (cell.cost < cb_corners_cost(4, self->prices) + HARMLESS_FINE || cell.ring.count > CB_MOST_PARTITIONED) return;
    bool covered[CB_MOST_SIDES] = {false}, tried = false;
    for (int i = 0; i < cell.ring.count; i++) {
        cavity hole = cell;
        if (covered[i] || !widen(self, &hole, i)) continue;
        widen_fully(self, &hole);
        if (try_cavity(self, &hole)) return;
        tried = true;
        for (int k = 0; k < cell.ring.count; k++)
            covered[k] |= is_cleared(&hole, self->cells->links.items, cell.ring.links[k]);
        for (int k = 0; k < hole.ring.count && is_whole_region(self, &hole); k++) settle(self, hole.ring.links[k]);
    }
    if (!tried && cell.ring.count > 3) try_cavity(self, &cell);
}

void cb_improve_cells(cb_arena *arena, cb_cells *cells, const cb_prices *prices) {
    search self = {arena, cells, prices, {0}, {0}};
    for (int i = 0; i < cells->links.count; i++)
        if (cb_link_leads(cells, i)) unsettle(&self, i);
    for (int i = 0, most = VISITS_PER_LINK * cells->links.count; i < cb_min_int(self.queue.count, most); i++) {
        int link = self.queue.items[i];
        if (cells->links.items[link].node >= 0 && !self.settled.items[link]) improve_cell(&self, link);
    }
}
