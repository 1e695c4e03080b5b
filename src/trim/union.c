// Each tract lies wholly inside, outside or on each other body, so one probe decides it. Closed bodies hide first; what
// is then left of an open sheet hides what lies behind it.
#include "trim/union.h"

#include "base/parallel.h"
#include "intersect/closest.h"
#include "trim/bodies.h"
#include "trim/partition.h"
#include "trim/refuse.h"
#include "trim/resew.h"

// A face that leaves a sheet at a smaller sine does not show on which side of it it lies.
static const double LEAST_SINE = 1e-3;

// What the cuts round a tract say of an open sheet.
typedef struct hint {
    int body;
    bool behind;
} hint;
typedef CB_LIST(hint) hints;

typedef struct uniter {
    cb_partition partition;
    cb_bodies bodies;
    const cb_box_tree *body_tree;
    const cb_probe *probes;
    cb_ints *flush; // by region: those with which it shares an area
    hints *hints;   // by tract
    bool *kept;     // by cell
    bool *exposed;  // by cutter: it bounds a cell that no closed body hides
    bool by_sheets; // the second round
} uniter;

static int tract_of_bank(const uniter *self, int region, int bank) {
    int cell = cb_cell_of_bank(&self->partition, region, bank);
    return cell < 0 ? -1 : cb_sets_find(self->partition.tracts, cell);
}

// How steeply the left bank of an arc rises over the outside of the region that cuts there.
static double rise_over(const uniter *self, int region, const cb_arc *arc, const cb_cutter *cutter) {
    const cb_field *field = &self->partition.operands[region].field;
    cb_station middle = cb_field_station(field, &arc->fence.border, 0.5), foot;
    const cb_border *other = &cutter->curve->fences[cutter->side].border;
    cb_border_nearest(other, middle.point, &foot.t);
    foot = cb_border_station(other, self->partition.operands[cutter->region].field.carrier, foot.t, field->tolerances);
    return cb_dot(cb_border_inward(&arc->fence.border, field->carrier, middle),
                  cb_outward_normal(&self->bodies, cutter->region, foot.uv));
}

static void mark_exposed(const uniter *self, int region) {
    const cb_network *network = &self->partition.cells[region].network;
    for (int bank = 0; bank < 2 * network->arcs.count; bank++) {
        int tract = tract_of_bank(self, region, bank);
        cb_ints labels = network->arcs.items[bank / 2].labels;
        for (int k = 0; k < labels.count && tract >= 0; k++) self->exposed[labels.items[k]] |= self->kept[tract];
    }
}

// A cut with the same tract on both banks, as where a sheet ends within a face, says nothing.
static void gather_hints(cb_arena *arena, const uniter *self, int region) {
    const cb_network *network = &self->partition.cells[region].network;
    for (int i = 0; i < network->arcs.count; i++) {
        const cb_arc *arc = &network->arcs.items[i];
        int tracts[2] = {tract_of_bank(self, region, 2 * i), tract_of_bank(self, region, 2 * i + 1)};
        for (int k = 0; k < arc->labels.count && tracts[0] != tracts[1]; k++) {
            const cb_cutter *cutter = &self->partition.cutters.items[arc->labels.items[k]];
            int body = self->bodies.of_region[cutter->region];
            if (self->bodies.list.items[body].closed || !self->exposed[cutter->twin]) continue;
            double rise = rise_over(self, region, arc, cutter);
            for (int bank = 0; bank < 2 && fabs(rise) > LEAST_SINE; bank++)
                if (tracts[bank] >= 0) CB_PUSH(arena, self->hints[tracts[bank]], (hint){body, (rise > 0) == bank});
        }
    }
}

// 1 if the probe lies on the body and both face the same way, -1 if they face each other, and else 0.
static int facing(cb_arena *arena, const uniter *self, const cb_probe *probe, int body) {
    const cb_tolerances *tolerances = &self->partition.model->tolerances;
    cb_ints flush = self->flush[probe->region];
    for (int k = 0; k < flush.count; k++) {
        int other = flush.items[k];
        if (self->bodies.of_region[other] != body) continue;
        const cb_field *field = &self->partition.operands[other].field;
        cb_vec3 point = probe->place.point;
        cb_closest near = {.distance = tolerances->gap};
        if (!cb_closest_within(arena, self->bodies.indices[other], point, tolerances->curve, NULL, NULL, &near))
            continue;
        cb_station foot = {.uv = near.uv};
        foot.point = cb_carrier_project(field->carrier, point, tolerances->solve, &foot.uv);
        if (cb_distance(foot.point, point) > tolerances->sliver || cb_field_locate(field, foot).side == CB_OUTSIDE)
            continue;
        return cb_dot(cb_outward_normal(&self->bodies, probe->region, probe->place.uv),
                      cb_outward_normal(&self->bodies, other, foot.uv)) > 0
                   ? 1
                   : -1;
    }
    return 0;
}

static bool hides(cb_arena *arena, const uniter *self, int body, int tract) {
    const cb_probe *probe = &self->probes[tract];
    int own = self->bodies.of_region[probe->region], votes[2] = {0, 0};
    if (body == own || self->bodies.list.items[body].closed == self->by_sheets) return false;
    int flush = facing(arena, self, probe, body);
    if (flush) return flush < 0 || body < own;
    for (int i = 0; i < self->hints[tract].count; i++)
        if (self->hints[tract].items[i].body == body) votes[self->hints[tract].items[i].behind]++;
    if (!votes[0] != !votes[1]) return votes[1];
    return cb_body_encloses(arena, &self->bodies, body, probe->place.point);
}

static void judge_tract(cb_arena *arena, int tract, void *data) {
    const uniter *self = data;
    if (self->partition.tracts.parent[tract] != tract || (self->by_sheets && !self->kept[tract])) return;
    cb_arena *scratch = cb_arena_child(arena);
    cb_ints near = {0};
    cb_vec3 point = self->probes[tract].place.point;
    cb_box_tree_find(scratch, self->body_tree, (cb_box){point, point}, &near);
    for (int i = 0; i < self->hints[tract].count; i++)
        if (self->hints[tract].items[i].behind) CB_PUSH(scratch, near, self->hints[tract].items[i].body);
    bool hidden = false;
    for (int i = 0; i < near.count && !hidden; i++) hidden = hides(scratch, self, near.items[i], tract);
    self->kept[tract] = !hidden;
    cb_arena_free(scratch);
}

static void judge_cells(cb_arena *arena, uniter *self) {
    const cb_partition *partition = &self->partition;
    int regions = partition->model->regions.count, cells = partition->first_cell[regions];
    cb_box *boxes = CB_NEW(arena, cb_box, self->bodies.list.count);
    for (int i = 0; i < self->bodies.list.count; i++) boxes[i] = self->bodies.list.items[i].box;
    self->body_tree = cb_box_tree_new(arena, boxes, self->bodies.list.count);
    self->probes = cb_probe_tracts(arena, partition);
    self->flush = CB_NEW(arena, cb_ints, regions);
    for (int i = 0; i < 2 * partition->contacts.count; i++) {
        const cb_contact *contact = &partition->contacts.items[i / 2];
        if (contact->overlaps.count) CB_PUSH(arena, self->flush[contact->regions[i % 2]], contact->regions[!(i % 2)]);
    }
    self->hints = CB_NEW(arena, hints, cells);
    self->kept = CB_NEW(arena, bool, cells);
    self->exposed = CB_NEW(arena, bool, partition->cutters.count);
    cb_parallel(arena, cells, judge_tract, self);
    for (int r = 0; r < regions; r++) mark_exposed(self, r);
    for (int r = 0; r < regions; r++) gather_hints(arena, self, r);
    self->by_sheets = true;
    cb_parallel(arena, cells, judge_tract, self);
    for (int cell = 0; cell < cells; cell++) self->kept[cell] = self->kept[cb_sets_find(partition->tracts, cell)];
}

// A doubt matters unless it is buried in a third body.
static void refuse_doubts(cb_arena *arena, const uniter *self, const cb_contact *contact) {
    const cb_bodies *bodies = &self->bodies;
    cb_ints near = {0};
    for (int i = 0; i < contact->doubts.count; i++) {
        cb_vec3 place = contact->doubts.items[i].point;
        cb_box_tree_find(arena, self->body_tree, (cb_box){place, place}, &near);
        bool buried = false;
        for (int k = 0; k < near.count && !buried; k++)
            buried = near.items[k] != bodies->of_region[contact->regions[0]] &&
                     near.items[k] != bodies->of_region[contact->regions[1]] &&
                     cb_body_encloses(arena, bodies, near.items[k], place);
        if (!buried) cb_refuse_doubt(arena, self->partition.model, contact->regions, place);
    }
}

// Where a face passes right through another, one of its sides must have gone.
static void refuse_crossings(cb_arena *arena, const uniter *self, int region) {
    const cb_partition *partition = &self->partition;
    const cb_network *network = &partition->cells[region].network;
    for (int i = 0; i < network->arcs.count; i++) {
        const cb_arc *arc = &network->arcs.items[i];
        if (arc->own || !self->kept[cb_cell_of_bank(partition, region, 2 * i)] ||
            !self->kept[cb_cell_of_bank(partition, region, 2 * i + 1)])
            continue;
        for (int k = 0; k < arc->labels.count; k++) {
            const cb_cutter *cutter = &partition->cutters.items[arc->labels.items[k]];
            if (cutter->curve->tangent || cutter->curve->along[cutter->side] >= 0) continue;
            cb_vec3 place = cb_field_station(&partition->operands[region].field, &arc->fence.border, 0.5).point;
            bool closed = self->bodies.list.items[self->bodies.of_region[cutter->region]].closed;
            cb_refuse_contact(
                arena, partition->model, (const int[]){region, cutter->region}, place,
                closed ? "the faces cross, but the curve could not be followed all the way round"
                       : "the second is part of an open sheet that cuts nothing off the first, so their union has "
                         "no outer skin");
        }
    }
}

static cb_regions outer_skin(cb_arena *arena, const cb_model *model, const cb_cutting *job) {
    cb_operand *operands = cb_operands(arena, model);
    cb_loosen_edges(model, operands, false);
    uniter self = {
        cb_partition_new(arena, model, operands, cb_find_contacts(arena, model, operands, CB_PAIR_SHELLS), cb_divide),
        .bodies = cb_find_bodies(arena, model, operands)};
    judge_cells(arena, &self);
    for (int c = 0; c < self.partition.contacts.count; c++)
        refuse_doubts(arena, &self, &self.partition.contacts.items[c]);
    cb_regions skin = {0};
    for (int r = 0; r < model->regions.count; r++) {
        refuse_crossings(arena, &self, r);
        int first = skin.count;
        job->cut[model->regions.items[r].face - job->faces] |=
            cb_collect_cells(arena, &self.partition, r, self.kept, &skin);
        for (cb_region *part = skin.items + first; part < skin.items + skin.count; part++) {
            part->reversed = self.bodies.reversed[r];
            part->body = 0;
            part->solid = false;
        }
    }
    if (!skin.count)
        cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: the bodies hide each other wholly, so their union has no outer skin",
                job->faces->file);
    return skin;
}

const cb_model *cb_unite(cb_arena *arena, const cb_regions *regions, const cb_tolerances *tolerances,
                         const cb_face *faces, bool *cut) {
    cb_tolerances sharp = cb_sharpen(*tolerances);
    cb_cutting cutting = {outer_skin, .gaping = "the outer skin does not close along this face", faces};
    cutting.cut = cut;
    return cb_cut_and_sew(arena, cb_sew(arena, regions, &sharp), &cutting);
}

void cb_warn_of_clashes(cb_arena *arena, const cb_model *model) {
    cb_clash clash = model->shells.count > 1 ? cb_first_clash(arena, model) : (cb_clash){CB_NO_CLASH};
    if (clash.kind) {
        static const char *const advice[] = {
            [CB_CLASH_FOOT] = "a sheet ends on another face; --imprint joins them",
            [CB_CLASH_CROSSING] = "two bodies cross; --union keeps only their outer skin, and --imprint joins them",
            [CB_CLASH_FLUSH] = "two bodies lie against each other; --union keeps only their outer skin"};
        cb_warn(arena, "%s: %s", cb_name_contact(arena, model, clash.regions, clash.place), advice[clash.kind]);
    } else if (model->repairs.crowded_edges) {
        const cb_edge *edge = &model->edges.items[model->repairs.first_crowded];
        cb_warn(arena, "%s: the face ends on an edge that two others share; --imprint joins them",
                cb_name_face(arena, model->regions.items[edge->uses[0].region].face,
                             cb_curve_point(edge->curve, cb_curve_end(edge->curve) / 2)));
    }
}
