// The tracks propose the crossings, and the curves decide them.
#include "trim/tangles.h"

#include "base/box_tree.h"

// Each step away from a crossing goes this much further than the one before.
static const double STEP_GROWTH = 1.25;

// From a station of a track to the next.
typedef struct step {
    const cb_border *border;
    const cb_station *from;
} step;

typedef struct searcher {
    const cb_carrier *carrier;
    const cb_tolerances *tolerances;
} searcher;

// Whether the steps meet in (u,v). `shares` get the place on each.
static bool steps_meet(const cb_carrier *carrier, step a, step b, double shares[2]) {
    cb_vec2 along_a = cb_sub2(a.from[1].uv, a.from->uv), along_b = cb_sub2(b.from[1].uv, b.from->uv);
    cb_vec2 apart = cb_sub2(cb_carrier_unwrap(carrier, b.from->uv, a.from->uv), a.from->uv);
    double determinant = cb_cross2(along_a, along_b);
    if (determinant == 0) return false;
    shares[0] = cb_cross2(apart, along_b) / determinant;
    shares[1] = cb_cross2(apart, along_a) / determinant;
    return fabs(shares[0] - 0.5) <= 0.5 + 1e-9 && fabs(shares[1] - 0.5) <= 0.5 + 1e-9;
}

// Walks both ways from t, while `mover` draws away from `fixed` and stays beside it. Returns the lesser of the furthest
// that it gets on each side.
static double overshoot(const searcher *self, const cb_border *mover, double t, const cb_border *fixed) {
    double low = cb_min(cb_border_start(mover).t, cb_border_end(mover).t),
           high = cb_max(cb_border_start(mover).t, cb_border_end(mover).t), furthest[2] = {0, 0};
    for (int way = -1; way <= 1; way += 2) {
        double before = 0, at = t, there;
        for (double stride = self->tolerances->point; at != (way < 0 ? low : high);) {
            at = cb_clamp(t + way * stride, low, high);
            stride *= STEP_GROWTH;
            cb_vec3 point = cb_curve_point(mover->curve, at);
            double distance = cb_border_nearest(fixed, point, &there);
            if (there == cb_border_start(fixed).t || there == cb_border_end(fixed).t) break;
            if (distance < before && before > self->tolerances->track) break;
            before = distance;
            cb_station foot = cb_border_station(fixed, self->carrier, there, self->tolerances);
            double aside = cb_dot(cb_sub(point, foot.point), cb_border_inward(fixed, self->carrier, foot));
            furthest[aside > 0] = cb_max(furthest[aside > 0], fabs(aside));
        }
    }
    return cb_min(furthest[0], furthest[1]);
}

// `a` comes before `b`.
static cb_tangle tangle_of(cb_arena *arena, const searcher *self, step a, step b) {
    double shares[2];
    if (a.from + 1 == b.from || !steps_meet(self->carrier, a, b, shares)) return (cb_tangle){0};
    cb_border first = *a.border, second = *b.border;
    if (a.border == b.border) {
        cb_station between = a.from[(b.from - a.from + 1) / 2];
        first = cb_border_part(arena, a.border, cb_border_start(a.border), between);
        second = cb_border_part(arena, a.border, between, cb_border_end(a.border));
    }
    double on_a = cb_mix(a.from->t, a.from[1].t, cb_clamp(shares[0], 0, 1)),
           on_b = cb_mix(b.from->t, b.from[1].t, cb_clamp(shares[1], 0, 1));
    double depth = overshoot(self, &first, on_a, &second);
    if (depth > 0) depth = cb_min(depth, overshoot(self, &second, on_b, &first));
    return (cb_tangle){cb_curve_point(first.curve, on_a), depth};
}

cb_tangle cb_deepest_tangle(cb_arena *arena, const cb_model *model, int region) {
    const cb_borders *borders = &model->regions.items[region].borders;
    searcher self = {&model->regions.items[region].carrier, &model->tolerances};
    cb_arena *scratch = cb_arena_child(arena);
    CB_LIST(step) steps = {0};
    CB_LIST(cb_box) boxes = {0};
    for (const cb_border *border = borders->items; border < borders->items + borders->count; border++)
        for (const cb_station *from = border->track; from + 1 < border->track + border->count; from++) {
            CB_PUSH(scratch, steps, (step){border, from});
            CB_PUSH(
                scratch, boxes,
                cb_box_widen(cb_box_add((cb_box){from->point, from->point}, from[1].point), self.tolerances->track));
        }
    const cb_box_tree *tree = cb_box_tree_new(scratch, boxes.items, boxes.count);
    cb_tangle deepest = {0};
    cb_ints near = {0};
    for (int i = 0; i < steps.count; i++) {
        cb_box_tree_find(scratch, tree, boxes.items[i], &near);
        for (int k = 0; k < near.count; k++) {
            step a = steps.items[i], b = steps.items[near.items[k]];
            // Both sides of a seam are one edge.
            if (near.items[k] <= i || (a.border != b.border && a.border->edge == b.border->edge)) continue;
            cb_tangle found = tangle_of(scratch, &self, a, b);
            if (found.depth > deepest.depth) deepest = found;
        }
    }
    cb_arena_free(scratch);
    return deepest;
}
