// A slit with a loose end is carried on to the next arc. One without is a bridge between two rims, and gets a second
// bridge from the far side of the shorter rim.
#include "trim/slits.h"

#include "base/sets.h"
#include "model/edge_curve.h"
#include "trim/crossings.h"

// A new cut ignores what it crosses within this many reaches of its start.
static const double CLEAR_OF_START = 4;
enum { MOST_ROUNDS = 64, PLACES_ON_ARC = 4 };

typedef struct opener {
    cb_arena *arena;
    const cb_field *field;
    cb_cells cells;
    cb_cuts cuts;
} opener;

static bool is_slit(const cb_cells *cells, int arc) {
    return cells->of_bank[2 * arc] == cells->of_bank[2 * arc + 1];
}

// The isoparametric line from the place to the end of the domain, as near to that direction as can be; or no stations.
static cb_border line_from(const opener *self, cb_station start, cb_vec3 direction) {
    const cb_carrier *carrier = self->field->carrier;
    const cb_tolerances *tolerances = self->field->tolerances;
    cb_vec2 uv = cb_carrier_wrap(carrier, start.uv);
    cb_surface_jet jet = cb_carrier_evaluate(carrier, uv, 1);
    double leans[2] = {cb_dot(cb_unit(jet.du), direction), cb_dot(cb_unit(jet.dv), direction)};
    int axis = fabs(leans[1]) > fabs(leans[0]);
    double from = cb_at2(uv, axis), to = cb_at2(leans[axis] > 0 ? carrier->high : carrier->low, axis);
    if (fabs(to - from) * cb_length(axis ? jet.dv : jet.du) <= CLEAR_OF_START * tolerances->sliver) {
        if (cb_at2(carrier->period, axis) == 0) return (cb_border){0};
        from -= copysign(cb_at2(carrier->period, axis), leans[axis]);
    }
    const cb_curve *line = cb_surface_isocurve(self->arena, carrier->surface, !axis, cb_at2(uv, !axis));
    cb_vec2 middle = cb_on_axis2(axis, (from + to) / 2, cb_at2(uv, !axis));
    cb_border exact = cb_border_new(self->arena, carrier, line, from, to, middle, tolerances);
    line =
        cb_edge_curve(self->arena, &exact, (const cb_vec3[]){start.point, cb_border_end(&exact).point}, 1, tolerances);
    return cb_border_new(self->arena, carrier, line, 0, cb_curve_end(line),
                         cb_field_station(self->field, &exact, 0.5).uv, tolerances);
}

static void cut_from(opener *self, cb_station start, cb_vec3 direction) {
    const cb_tolerances *tolerances = self->field->tolerances;
    cb_border line = line_from(self, start, direction);
    if (!line.count) return;
    cb_fence fence = cb_fence_new(line, tolerances->sliver, tolerances);
    double end = cb_border_end(&line).t;
    cb_doubles crossings = {0};
    for (int i = 0; i < self->cells.network.arcs.count; i++) {
        const cb_fence *other = &self->cells.network.arcs.items[i].fence;
        crossings.count = 0;
        cb_add_crossings(self->arena, self->field, &fence, other, &crossings);
        for (int k = 0; k < crossings.count; k++)
            if (crossings.items[k] > CLEAR_OF_START * other->reach) end = cb_min(end, crossings.items[k]);
    }
    line = cb_border_part(self->arena, &line, cb_border_start(&line),
                          cb_border_station(&line, self->field->carrier, end, tolerances));
    CB_PUSH(self->arena, self->cuts, (cb_cut){cb_fence_new(line, fence.reach, tolerances), -1, false});
}

static void extend_loose_ends(opener *self) {
    const cb_network *network = &self->cells.network;
    const int *valence = cb_valences(self->arena, network);
    for (int bank = 0; bank < 2 * network->arcs.count; bank++) {
        if (valence[network->arcs.items[bank / 2].nodes[bank % 2]] != 1) continue;
        cb_border border = cb_bank_fence(self->arena, network, bank).border;
        cb_station end = cb_border_start(&border);
        cut_from(self, end, cb_scale(cb_border_direction(&border, end.t), -1));
    }
}

static void add_second_bridge(opener *self, int bridge) {
    const cb_network *network = &self->cells.network;
    const cb_arc *arcs = network->arcs.items;
    int cell = self->cells.of_bank[2 * bridge];
    cb_sets rims = cb_sets_new(self->arena, network->node_count);
    for (int i = 0; i < network->arcs.count; i++)
        if (!is_slit(&self->cells, i)) cb_sets_join(rims, arcs[i].nodes[0], arcs[i].nodes[1], false);
    double *lengths = CB_NEW(self->arena, double, network->node_count), farthest = 0;
    for (int i = 0; i < network->arcs.count; i++)
        if (!is_slit(&self->cells, i))
            lengths[cb_sets_find(rims, arcs[i].nodes[0])] += cb_border_length(&arcs[i].fence.border);
    // The bridge may be a chain of slits, so the rims are those that any slit of the cell ends on.
    int rim = -1;
    cb_vec3 foot = {0, 0, 0}, inward = {0, 0, 0};
    for (int bank = 0; bank < 2 * network->arcs.count; bank++) {
        int at = cb_sets_find(rims, arcs[bank / 2].nodes[bank % 2]);
        if (!is_slit(&self->cells, bank / 2) || self->cells.of_bank[bank] != cell || lengths[at] == 0 ||
            (rim >= 0 && lengths[at] >= lengths[rim]))
            continue;
        rim = at;
        foot = (bank % 2 ? cb_border_end : cb_border_start)(&arcs[bank / 2].fence.border).point;
    }
    cb_station start = {0};
    for (int bank = 0; bank < 2 * network->arcs.count; bank++) {
        if (self->cells.of_bank[bank] != cell || cb_sets_find(rims, arcs[bank / 2].nodes[0]) != rim ||
            is_slit(&self->cells, bank / 2))
            continue;
        cb_border border = cb_bank_fence(self->arena, network, bank).border;
        for (int i = 1; i < PLACES_ON_ARC; i++) {
            cb_station place = cb_field_station(self->field, &border, (double)i / PLACES_ON_ARC);
            if (cb_distance(place.point, foot) <= farthest) continue;
            farthest = cb_distance(place.point, foot);
            start = place;
            inward = cb_border_inward(&border, self->field->carrier, place);
        }
    }
    if (farthest > 0) cut_from(self, start, inward);
}

cb_cells cb_divide_wholly(cb_arena *arena, const cb_field *field, cb_cuts cuts) {
    opener self = {arena, field, .cuts = {CB_COPY(arena, cb_cut, cuts.items, cuts.count), cuts.count, cuts.count}};
    for (int round = 0;; round++) {
        self.cells = cb_divide(arena, field, self.cuts);
        int slit = self.cells.network.arcs.count - 1, before = self.cuts.count;
        while (slit >= 0 && !is_slit(&self.cells, slit)) slit--;
        if (slit < 0 || self.cells.stray >= 0) return self.cells;
        extend_loose_ends(&self);
        if (self.cuts.count == before) add_second_bridge(&self, slit);
        self.cells.stray = slit;
        if (self.cuts.count == before || round == MOST_ROUNDS) return self.cells;
    }
}
