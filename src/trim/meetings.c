#include "trim/meetings.h"

enum { PROBES = 3 };

typedef struct sieve {
    cb_arena *arena;
    const cb_model *model;
    const cb_operand *operands;
    cb_contacts contacts;
    const cb_box_tree *tree; // of the contacts
    cb_ints near;
} sieve;

static int shell_of(const sieve *self, const cb_contact *contact, int k) {
    return self->model->regions.items[contact->regions[k]].shell;
}

// Whether the point is on borders of two regions of one shell.
static bool is_sewn(const sieve *self, const cb_contact *contact, cb_vec3 point) {
    if (shell_of(self, contact, 0) != shell_of(self, contact, 1)) return false;
    double gap = self->model->tolerances.gap, t;
    int near = 0;
    for (int k = 0; k < 2; k++) {
        const cb_fences *fences = &self->operands[contact->regions[k]].field.fences;
        for (int i = 0; i < fences->count && near == k; i++)
            near += cb_box_distance(fences->items[i].box, point) <= gap &&
                    cb_border_nearest(&fences->items[i].border, point, &t) <= gap;
    }
    return near == 2;
}

static bool joins_same_shells(const sieve *self, const cb_contact *a, const cb_contact *b) {
    int turned = shell_of(self, a, 0) != shell_of(self, b, 0);
    return shell_of(self, a, 0) == shell_of(self, b, turned) && shell_of(self, a, 1) == shell_of(self, b, !turned);
}

// Whether the point is on a curve or a point that is listed so far for the same two shells.
static bool is_told(sieve *self, const cb_contact *contact, cb_vec3 point) {
    double reach = CB_CONTACT_ZONE * self->model->tolerances.sliver, t;
    cb_box_tree_find(self->arena, self->tree, (cb_box){point, point}, &self->near);
    for (int n = 0; n < self->near.count; n++) {
        const cb_contact *other = &self->contacts.items[self->near.items[n]];
        if (!joins_same_shells(self, contact, other)) continue;
        for (int i = 0; i < other->curves.count; i++) {
            const cb_fence *fence = &other->curves.items[i].fences[0];
            if (cb_box_distance(fence->box, point) == 0 && cb_border_nearest(&fence->border, point, &t) <= reach)
                return true;
        }
        for (int i = 0; i < other->points.count; i++)
            if (cb_distance(other->points.items[i].point, point) <= reach) return true;
    }
    return false;
}

static bool is_news(sieve *self, const cb_contact *contact, const cb_contact_curve *curve) {
    const cb_border *border = &curve->fences[0].border;
    bool on_edge = curve->along[0] >= 0 || curve->along[1] >= 0;
    for (int i = 0; i < PROBES && curve->planes[0]; i++) {
        cb_vec3 point = cb_curve_point(border->curve, cb_border_parameter(border, (i + 0.5) / PROBES));
        if (!is_sewn(self, contact, point) && !(on_edge && is_told(self, contact, point))) return true;
    }
    return false;
}

static cb_box box_of(const cb_contact *contact, double margin) {
    cb_box box = cb_box_empty();
    for (int i = 0; i < contact->curves.count; i++) box = cb_box_join(box, contact->curves.items[i].fences[0].box);
    for (int i = 0; i < contact->points.count; i++) box = cb_box_add(box, contact->points.items[i].point);
    return cb_box_widen(box, margin);
}

cb_contacts cb_list_meetings(cb_arena *arena, const cb_model *model) {
    sieve self = {arena, model, .operands = cb_operands(arena, model)};
    cb_contacts all = cb_find_contacts(arena, model, self.operands, CB_PAIR_FACES);
    cb_box *boxes = CB_NEW(arena, cb_box, all.count);
    for (int c = 0; c < all.count; c++) {
        const cb_contact *found = &all.items[c];
        boxes[c] = box_of(found, model->tolerances.track);
        CB_PUSH(arena, self.contacts,
                (cb_contact){{found->regions[0], found->regions[1]}, .overlaps = found->overlaps});
    }
    self.tree = cb_box_tree_new(arena, boxes, all.count);
    for (int c = 0; c < all.count; c++) {
        const cb_contact *found = &all.items[c];
        cb_contact *told = &self.contacts.items[c];
        for (int i = 0; i < found->curves.count; i++)
            if (is_news(&self, found, &found->curves.items[i])) CB_PUSH(arena, told->curves, found->curves.items[i]);
        for (int i = 0; i < found->doubts.count; i++)
            if (!is_sewn(&self, found, found->doubts.items[i].point))
                CB_PUSH(arena, told->doubts, found->doubts.items[i]);
    }
    for (int c = 0; c < all.count; c++)
        for (int i = 0; i < all.items[c].points.count; i++) {
            cb_contact_place place = all.items[c].points.items[i];
            if (!is_sewn(&self, &all.items[c], place.point) && !is_told(&self, &all.items[c], place.point))
                CB_PUSH(arena, self.contacts.items[c].points, place);
        }
    return self.contacts;
}
