#include "trim/pairs.h"

#include "base/parallel.h"
#include "base/sets.h"

// The work that the search for a clash may spend on a pair of regions in each of its rounds, and on a whole round.
// Planes get the second at once, since they are hard only where they lie on each other.
static const int EFFORT_OF_PAIR[] = {2500, 25000}, EFFORT_OF_ROUND = 100000;

typedef struct search {
    const cb_operand *operands;
    const cb_spans **spans; // by region, once they are needed
    cb_ints unprepared;
    cb_contact *pairs;
    cb_effort *effort;
} search;

static bool is_wanted(const cb_model *model, int first, int second, cb_pairing pairing) {
    const cb_region *a = &model->regions.items[first], *b = &model->regions.items[second];
    if (pairing == CB_PAIR_WITH_LAST) return second == model->regions.count - 1;
    return pairing == CB_PAIR_FACES ? a->face != b->face : a->shell != b->shell;
}

static cb_contacts list_pairs(cb_arena *arena, const cb_model *model, const cb_operand *operands, cb_pairing pairing) {
    int count = model->regions.count;
    cb_box *boxes = CB_NEW(arena, cb_box, count);
    for (int i = 0; i < count; i++) boxes[i] = operands[i].box;
    const cb_box_tree *tree = cb_box_tree_new(arena, boxes, count);
    cb_contacts pairs = {0};
    cb_ints near = {0};
    cb_ranking partners = {0};
    for (int i = 0; i < count; i++) {
        cb_box_tree_find(arena, tree, boxes[i], &near);
        partners.count = 0;
        for (int k = 0; k < near.count; k++)
            if (near.items[k] > i && is_wanted(model, i, near.items[k], pairing))
                CB_PUSH(arena, partners, (cb_ranked){0, near.items[k]});
        cb_sort_ranked(partners.items, partners.count);
        for (int k = 0; k < partners.count; k++)
            CB_PUSH(arena, pairs, (cb_contact){.regions = {i, partners.items[k].index}});
    }
    return pairs;
}

static void make_spans(cb_arena *arena, int index, void *data) {
    const search *self = data;
    int region = self->unprepared.items[index];
    self->spans[region] = cb_spans_of_surface(arena, &self->operands[region].carrier);
}

static void intersect_pair(cb_arena *arena, int index, void *data) {
    const search *self = data;
    const int *regions = self->pairs[index].regions;
    cb_find_contact(arena, (const cb_operand *const[]){&self->operands[regions[0]], &self->operands[regions[1]]},
                    (const cb_spans *const[]){self->spans[regions[0]], self->spans[regions[1]]}, self->effort,
                    &self->pairs[index]);
}

static bool runs_on_free_edge(const cb_model *model, const cb_contact *contact, const cb_contact_curve *curve, int k) {
    const cb_borders *borders = &model->regions.items[contact->regions[k]].borders;
    return curve->along[k] >= 0 && model->edges.items[borders->items[curve->along[k]].edge].use_count == 1;
}

static cb_clash_kind clash_of(const cb_model *model, const cb_contact *contact, cb_vec3 *place) {
    if (contact->overlaps.count) {
        *place = contact->overlaps.items[0].point;
        return CB_CLASH_FLUSH;
    }
    for (const cb_contact_curve *curve = contact->curves.items; curve < contact->curves.items + contact->curves.count;
         curve++) {
        *place = cb_curve_point(curve->fences[0].border.curve, cb_border_parameter(&curve->fences[0].border, 0.5));
        if (!curve->tangent && curve->along[0] < 0 && curve->along[1] < 0) return CB_CLASH_CROSSING;
        if (runs_on_free_edge(model, contact, curve, 0) || runs_on_free_edge(model, contact, curve, 1))
            return CB_CLASH_FOOT;
    }
    return CB_NO_CLASH;
}

static search new_search(cb_arena *arena, const cb_model *model, const cb_operand *operands) {
    return (search){operands, .spans = CB_NEW(arena, const cb_spans *, model->regions.count)};
}

cb_contacts cb_find_contacts(cb_arena *arena, const cb_model *model, const cb_operand *operands, cb_pairing pairing) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_contacts pairs = list_pairs(scratch, model, operands, pairing), found = {0};
    search self = new_search(scratch, model, operands);
    self.pairs = pairs.items;
    bool *listed = CB_NEW(scratch, bool, model->regions.count);
    for (int i = 0; i < 2 * pairs.count; i++) {
        int region = pairs.items[i / 2].regions[i % 2];
        if (!listed[region]) CB_PUSH(scratch, self.unprepared, region);
        listed[region] = true;
    }
    cb_parallel(scratch, self.unprepared.count, make_spans, &self);
    cb_parallel(arena, pairs.count, intersect_pair, &self);
    for (int i = 0; i < pairs.count; i++) {
        const cb_contact *one = &pairs.items[i];
        if (one->curves.count || one->points.count || one->overlaps.count || one->doubts.count)
            CB_PUSH(arena, found, *one);
    }
    cb_arena_free(scratch);
    return found;
}

static void intersect_first_pair(cb_arena *arena, void *data) {
    intersect_pair(arena, 0, data);
}

// Returns whether the effort was enough.
static bool try_pair(cb_arena *arena, const cb_model *model, search self, cb_contact pair, int *left, cb_clash *found) {
    for (int k = 0; k < 2; k++) {
        int region = found->regions[k] = pair.regions[k];
        if (!self.spans[region]) self.spans[region] = cb_spans_of_surface(arena, &self.operands[region].carrier);
    }
    cb_effort effort = {cb_arena_child(arena), *left};
    self.pairs = &pair;
    self.effort = &effort;
    c2b_error error;
    bool done = !cb_try(effort.arena, intersect_first_pair, &self, &error);
    if (!done && error.status == C2B_ERROR_MEMORY) cb_fail(arena, error.status, "%s", error.message);
    if (done) found->kind = clash_of(model, &pair, &found->place);
    *left = effort.left;
    cb_arena_free(effort.arena);
    return done;
}

// Bodies that touch mostly do so on planes too, and those take least effort.
static cb_ranking simplest_first(cb_arena *arena, const cb_operand *operands, cb_contacts pairs) {
    cb_ranking order = {0};
    for (int i = 0; i < pairs.count; i++) {
        const cb_basis *a = operands[pairs.items[i].regions[0]].carrier.surface->basis,
                       *b = operands[pairs.items[i].regions[1]].carrier.surface->basis;
        CB_PUSH(arena, order, (cb_ranked){(double)a[0].count * a[1].count * b[0].count * b[1].count, i});
    }
    cb_sort_ranked(order.items, order.count);
    return order;
}

cb_clash cb_first_clash(cb_arena *arena, const cb_model *model) {
    cb_arena *scratch = cb_arena_child(arena);
    const cb_operand *operands = cb_operands(scratch, model);
    cb_contacts pairs = list_pairs(scratch, model, operands, CB_PAIR_SHELLS);
    search self = new_search(scratch, model, operands);
    bool *done = CB_NEW(scratch, bool, pairs.count);
    cb_ranking order = simplest_first(scratch, operands, pairs);
    cb_clash found = {CB_NO_CLASH};
    for (int round = 0; round < CB_COUNT(EFFORT_OF_PAIR); round++)
        for (int k = 0, spent = 0; k < pairs.count && spent < EFFORT_OF_ROUND && !found.kind; k++) {
            int i = order.items[k].index;
            const int *regions = pairs.items[i].regions;
            if (done[i] || operands[regions[0]].region->face == operands[regions[1]].region->face) continue;
            bool planes = operands[regions[0]].carrier.flat && operands[regions[1]].carrier.flat;
            int allowed = EFFORT_OF_PAIR[planes ? 1 : round], left = allowed;
            done[i] = try_pair(scratch, model, self, pairs.items[i], &left, &found);
            spent += allowed - left;
        }
    cb_arena_free(scratch);
    return found;
}
