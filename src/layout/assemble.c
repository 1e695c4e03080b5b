#include "layout/assemble.h"

#include "base/box_tree.h"
#include "base/sets.h"

#include <assert.h>

typedef struct assembly {
    cb_arena *arena, *scratch;
    const cb_quilt *quilt;
    cb_layout *layout;
    int *corners; // by knob, plus one
    // Sides, plus one: by the corner of the quilt; and on an edge, by the edge or the knob from which they rise.
    int *inner, *first_of_edge, *after_knob;
} assembly;

static int corner_for(assembly *self, int at) {
    const cb_model *model = self->layout->model;
    int number = cb_corner_at(self->quilt, at)->knob;
    const cb_knob *knob = &self->quilt->knobs.items[number];
    if (!self->corners[number]) {
        CB_PUSH(self->arena, self->layout->corners,
                number < model->vertices.count ? model->vertices.items[number]
                : knob->edge >= 0              ? cb_curve_point(model->edges.items[knob->edge].curve, knob->t)
                                               : cb_chart_point(&cb_sheet_at(self->quilt, at)->chart, knob->at));
        self->corners[number] = self->layout->corners.count;
    }
    return self->corners[number] - 1;
}

// `against` gets whether the side runs towards that corner of the quilt.
static int side_for(assembly *self, int at, bool *against) {
    const cb_corner *corner = cb_corner_at(self->quilt, at);
    const cb_trace *trace = corner->trace < 0 ? NULL : &cb_sheet_at(self->quilt, at)->traces[corner->trace];
    *against = trace ? !trace->forward : corner->twin < at;
    int ends[2] = {cb_turn_corner(at, *against), cb_turn_corner(at, !*against)};
    const cb_knob *knobs[2] = {cb_knob_at(self->quilt, ends[0]), cb_knob_at(self->quilt, ends[1])};
    int *known = !trace               ? &self->inner[cb_min_int(at, corner->twin)]
                 : knobs[0]->edge < 0 ? &self->first_of_edge[trace->edge]
                                      : &self->after_knob[knobs[0]->heir];
    if (!*known) {
        cb_side side = {.edge = trace ? trace->edge : -1};
        for (int end = 0; end < 2; end++) side.corners[end] = corner_for(self, ends[end]);
        if (trace) {
            side.from = knobs[0]->edge < 0 ? 0 : knobs[0]->t;
            side.to = knobs[1]->edge < 0 ? cb_curve_end(trace->curve) : knobs[1]->t;
        }
        CB_PUSH(self->arena, self->layout->sides, side);
        *known = self->layout->sides.count;
    }
    return *known - 1;
}

static void add_subsurface(assembly *self, int quad) {
    const cb_quad *given = &self->quilt->quads.items[quad];
    cb_subsurface subsurface = {.region = given->region, .map = cb_quad_map(given)};
    for (int i = 0; i < 4; i++) {
        bool against;
        int place = cb_place_of_turn(i);
        subsurface.sides[place] = side_for(self, 4 * quad + i, &against);
        subsurface.against[place] = against != (i >= 2);
        assert(self->layout->sides.items);
        cb_side *side = &self->layout->sides.items[subsurface.sides[place]];
        side->users[side->user_count++] = 4 * self->layout->subsurfaces.count + place;
    }
    CB_PUSH(self->arena, self->layout->subsurfaces, subsurface);
}

// A solver that joins patches by their coordinates takes a free side to be joined to any other that lies on it.
static void join_coincident_sides(const assembly *self, cb_sets strips, bool *twisted) {
    const cb_layout *layout = self->layout;
    const cb_vec3 *corners = layout->corners.items;
    double reach = layout->model->tolerances.solve;
    cb_ints free = {0}, near = {0};
    CB_LIST(cb_box) centres = {0};
    for (int i = 0; i < layout->sides.count; i++) {
        const cb_side *side = &layout->sides.items[i];
        if (side->user_count > 1) continue;
        cb_vec3 centre = cb_mix3(corners[side->corners[0]], corners[side->corners[1]], 0.5);
        CB_PUSH(self->scratch, free, i);
        CB_PUSH(self->scratch, centres, cb_box_widen((cb_box){centre, centre}, reach));
    }
    const cb_box_tree *tree = cb_box_tree_new(self->scratch, centres.items, centres.count);
    for (int i = 0; i < layout->sides.count && free.count; i++) {
        const int *ends = layout->sides.items[i].corners;
        cb_vec3 centre = cb_mix3(corners[ends[0]], corners[ends[1]], 0.5);
        cb_box_tree_find(self->scratch, tree, (cb_box){centre, centre}, &near);
        for (int k = 0; k < 2 * near.count; k++) {
            int other = free.items[near.items[k / 2]];
            if (cb_distance(corners[ends[k % 2]], corners[layout->sides.items[other].corners[0]]) <= reach)
                twisted[i] |= !cb_sets_join(strips, i, other, k % 2);
        }
    }
}

static void find_strips(assembly *self) {
    cb_layout *layout = self->layout;
    cb_sets strips = cb_sets_new(self->scratch, layout->sides.count);
    bool *twisted = CB_NEW(self->scratch, bool, layout->sides.count);
    for (int i = 0; i < layout->subsurfaces.count; i++) {
        const cb_subsurface *subsurface = &layout->subsurfaces.items[i];
        for (int place = 0; place < 4; place += 2)
            twisted[subsurface->sides[place]] |=
                !cb_sets_join(strips, subsurface->sides[place], subsurface->sides[place + 1],
                              subsurface->against[place] != subsurface->against[place + 1]);
    }
    join_coincident_sides(self, strips, twisted);
    for (int i = 0; i < layout->sides.count; i++) {
        cb_side *side = &layout->sides.items[i];
        int first = cb_sets_find(strips, i);
        if (first == i) CB_PUSH(self->arena, layout->strips, (cb_strip){0});
        side->strip = first == i ? layout->strips.count - 1 : layout->sides.items[first].strip;
        side->against_strip = cb_sets_flipped(strips, i);
        layout->strips.items[side->strip].symmetric |= twisted[i];
        CB_PUSH(self->arena, layout->strips.items[side->strip].sides, i);
    }
}

cb_layout cb_assemble(cb_arena *arena, const cb_quilt *quilt) {
    cb_layout layout = {.model = quilt->model, .sheets = quilt->sheets};
    cb_arena *scratch = cb_arena_child(arena);
    assembly self = {arena,
                     scratch,
                     quilt,
                     &layout,
                     CB_NEW(scratch, int, quilt->knobs.count),
                     CB_NEW(scratch, int, 4 * (size_t)quilt->quads.count),
                     CB_NEW(scratch, int, quilt->model->edges.count),
                     CB_NEW(scratch, int, quilt->knobs.count)};
    cb_ranking order = {0};
    for (int i = 0; i < quilt->quads.count; i++)
        if (quilt->quads.items[i].region >= 0) CB_PUSH(scratch, order, (cb_ranked){quilt->quads.items[i].region, i});
    cb_sort_ranked(order.items, order.count);
    for (int i = 0; i < order.count; i++) add_subsurface(&self, order.items[i].index);
    find_strips(&self);
    cb_arena_free(scratch);
    return layout;
}
