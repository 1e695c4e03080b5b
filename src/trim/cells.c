// Turning left at each node links the banks into loops. The loops of one connected part of the network bound different
// cells; each other part lies in one of these.
#include "trim/cells.h"

#include "base/sets.h"

#include <assert.h>

// Within the circle on which arcs are ordered, a chord is at least this share of its arc, and the normal turns by no
// more than this angle. The circle is not made smaller than this many times the reach of an arc.
static const double STRAIGHT = 0.95, FLAT_ANGLE = 40 * CB_DEGREE, SMALLEST_CIRCLE = 16;

typedef struct divider {
    cb_arena *arena;
    const cb_field *field;
    const cb_network *network;
    int *loop_of_bank;
    CB_LIST(cb_ints) loops; // of banks; only those within the region
} divider;

cb_fence cb_bank_fence(cb_arena *arena, const cb_network *network, int bank) {
    cb_fence fence = network->arcs.items[bank / 2].fence;
    if (bank % 2) fence.border = cb_border_reverse(arena, &fence.border);
    return fence;
}

static const cb_border *arc_border(const divider *self, int bank) {
    return &self->network->arcs.items[bank / 2].fence.border;
}

static cb_station bank_start(const divider *self, int bank) {
    return bank % 2 ? cb_border_end(arc_border(self, bank)) : cb_border_start(arc_border(self, bank));
}

static cb_station station_ahead(const divider *self, int bank, double length) {
    const cb_border *border = arc_border(self, bank);
    double share = length / cb_border_length(border);
    return cb_field_station(self->field, border, bank % 2 ? 1 - share : share);
}

// Whether an arc leads straight away from its node over this length, on a nearly flat surface.
static bool leads_away(const divider *self, int bank, double length, cb_vec3 normal) {
    for (int half = 1; half <= 2; half++) {
        cb_station ahead = station_ahead(self, bank, length / half);
        if (cb_distance(ahead.point, bank_start(self, bank).point) < STRAIGHT * length / half ||
            cb_angle(cb_carrier_normal(self->field->carrier, ahead.uv), normal) > FLAT_ANGLE)
            return false;
    }
    return true;
}

// Sorts the banks that leave a node counter-clockwise. Arcs do not cross, so their order is the same on every circle
// round the node, and the widest circle tells apart even those that leave with one tangent.
static void order_round(const divider *self, cb_ranking leaving) {
    double length = INFINITY;
    cb_vec3 normal = {0, 0, 0};
    for (int i = 0; i < leaving.count; i++) {
        int bank = leaving.items[i].index;
        length = cb_min(length, cb_border_length(arc_border(self, bank)) / 2);
        normal = cb_add(normal, cb_carrier_normal(self->field->carrier, bank_start(self, bank).uv));
    }
    for (int i = 0; i < leaving.count; i++)
        while (length > SMALLEST_CIRCLE * self->network->arcs.items[leaving.items[i].index / 2].fence.reach &&
               !leads_away(self, leaving.items[i].index, length, normal))
            length /= 2;
    cb_vec3 x = cb_perpendicular(normal), y = cb_cross(cb_unit(normal), x);
    for (int i = 0; i < leaving.count; i++) {
        int bank = leaving.items[i].index;
        cb_vec3 way = cb_sub(station_ahead(self, bank, length).point, bank_start(self, bank).point);
        leaving.items[i].key = atan2(cb_dot(way, y), cb_dot(way, x));
    }
    cb_sort_ranked(leaving.items, leaving.count);
}

// For each bank, the one that follows it.
static const int *link_banks(const divider *self) {
    const cb_network *network = self->network;
    cb_ranking *leaving = CB_NEW(self->arena, cb_ranking, network->node_count);
    for (int bank = 0; bank < 2 * network->arcs.count; bank++) {
        cb_ranking *list = &leaving[network->arcs.items[bank / 2].nodes[bank % 2]];
        CB_PUSH(self->arena, *list, (cb_ranked){0, bank});
    }
    int *next = CB_NEW(self->arena, int, 2 * network->arcs.count);
    for (int node = 0; node < network->node_count; node++) {
        cb_ranking round = leaving[node];
        if (round.count > 2) order_round(self, round);
        for (int i = 0; i < round.count; i++) next[round.items[(i + 1) % round.count].index ^ 1] = round.items[i].index;
    }
    return next;
}

static bool is_outside(const divider *self, int bank) {
    return bank % 2 && self->network->arcs.items[bank / 2].own;
}

// Returns an arc of a loop that is partly outside the region, or -1.
static int trace_loops(divider *self) {
    const int *next = link_banks(self);
    int count = 2 * self->network->arcs.count, stray = -1;
    for (int bank = 0; bank < count; bank++) self->loop_of_bank[bank] = -1;
    for (int first = 0; first < count; first++) {
        if (self->loop_of_bank[first] >= 0 || is_outside(self, first)) continue;
        cb_ints banks = {0};
        for (int bank = first; self->loop_of_bank[bank] < 0; bank = next[bank]) {
            self->loop_of_bank[bank] = self->loops.count;
            CB_PUSH(self->arena, banks, bank);
            if (is_outside(self, next[bank]) && !is_outside(self, bank)) stray = bank / 2;
        }
        CB_PUSH(self->arena, self->loops, banks);
    }
    return stray;
}

static cb_field field_of_loop(const divider *self, int loop) {
    assert(self->loops.items);
    cb_ints banks = self->loops.items[loop];
    cb_fences fences = {0};
    for (int i = 0; i < banks.count; i++)
        if (self->loop_of_bank[banks.items[i] ^ 1] != loop)
            CB_PUSH(self->arena, fences, cb_bank_fence(self->arena, self->network, banks.items[i]));
    return cb_field_within(self->arena, self->field, fences);
}

// Replaces the cell that holds the loops `family` of one connected part by a cell for each of them.
static void split_cell(const divider *self, cb_ints family, const cb_station *samples, int *cell_of_loop, int *count) {
    int old = cell_of_loop[family.items[0]];
    for (int i = 1; i < family.count; i++) cell_of_loop[family.items[i]] = (*count)++;
    for (int i = 1; i < family.count; i++) {
        cb_field field = field_of_loop(self, family.items[i]);
        for (int loop = 0; loop < self->loops.count; loop++)
            if (cell_of_loop[loop] == old && loop != family.items[0] &&
                cb_field_locate(&field, samples[loop]).side == CB_INSIDE)
                cell_of_loop[loop] = cell_of_loop[family.items[i]];
    }
}

cb_cells cb_divide(cb_arena *arena, const cb_field *field, cb_cuts cuts) {
    cb_cells cells = {cb_weave(arena, field, cuts), .count = 1};
    const cb_network *network = &cells.network;
    int *of_bank = CB_NEW(arena, int, 2 * network->arcs.count);
    divider self = {cb_arena_child(arena), field, network, .loop_of_bank = of_bank};
    cells.stray = trace_loops(&self);

    cb_sets parts = cb_sets_new(self.arena, network->node_count);
    for (int i = 0; i < network->arcs.count; i++)
        cb_sets_join(parts, network->arcs.items[i].nodes[0], network->arcs.items[i].nodes[1], false);
    cb_ints *families = CB_NEW(self.arena, cb_ints, network->node_count);
    cb_station *samples = CB_NEW(self.arena, cb_station, self.loops.count);
    for (int loop = 0; loop < self.loops.count; loop++) {
        int bank = self.loops.items[loop].items[0];
        cb_ints *family = &families[cb_sets_find(parts, network->arcs.items[bank / 2].nodes[0])];
        // One place for all loops of a part, so that they end up together.
        samples[loop] =
            family->count ? samples[family->items[0]] : cb_field_station(field, arc_border(&self, bank), CB_OFF_CENTRE);
        CB_PUSH(self.arena, *family, loop);
    }
    int *cell_of_loop = CB_NEW(self.arena, int, self.loops.count);
    for (int node = 0; node < network->node_count; node++)
        if (families[node].count > 1) split_cell(&self, families[node], samples, cell_of_loop, &cells.count);
    for (int bank = 0; bank < 2 * network->arcs.count; bank++)
        if (of_bank[bank] >= 0) of_bank[bank] = cell_of_loop[of_bank[bank]];
    cells.of_bank = of_bank;
    cb_arena_free(self.arena);
    return cells;
}
