// The plane joins the model as one more region, and each tract is kept or dropped by the side on which its probe lies.
#include "trim/clip.h"

#include "model/chains.h"
#include "trim/partition.h"
#include "trim/refuse.h"
#include "trim/resew.h"

// The plane reaches this share of the model's size beyond it.
static const double OVERHANG = 0.1;

typedef struct clipper {
    int axis;
    cb_vec3 up;   // the normal of the plane, towards the side that stays
    double slack; // what is this near the plane lies in it
} clipper;

static cb_affine flattening(int axis) {
    return (cb_affine){{axis != 0, 0, 0}, {0, axis != 1, 0}, {0, 0, axis != 2}, {0, 0, 0}};
}

static const cb_face *plane_face(cb_arena *arena, const cb_model *model, int axis) {
    cb_box box = cb_box_empty();
    for (int r = 0; r < model->regions.count; r++)
        box = cb_box_join(box, cb_region_box(arena, &model->regions.items[r]));
    box = cb_box_widen(box, OVERHANG * cb_box_diagonal(box));
    cb_vec3 corners[4];
    for (int i = 0; i < 4; i++) {
        double at[3] = {0, 0, 0};
        for (int k = 1; k <= 2; k++) at[(axis + k) % 3] = cb_at(i & k ? box.high : box.low, (axis + k) % 3);
        corners[i] = (cb_vec3){at[0], at[1], at[2]};
    }
    cb_basis line = cb_basis_even(arena, 1, 2);
    cb_face face = {cb_surface_new(arena, line, line, corners, NULL), .file = model->regions.items[0].face->file,
                    .entity = cb_format(arena, "the plane %c = 0", "xyz"[axis])};
    return CB_COPY(arena, cb_face, &face, 1);
}

// A copy whose last region is the plane, with free edges and a shell of its own.
static const cb_model *with_plane(cb_arena *arena, const cb_model *model, int axis) {
    cb_model *both = CB_COPY(arena, cb_model, model, 1);
    both->regions.capacity = both->regions.count;
    both->edges.capacity = both->edges.count;
    both->regions.items = CB_COPY(arena, cb_region, model->regions.items, model->regions.count);
    both->edges.items = CB_COPY(arena, cb_edge, model->edges.items, model->edges.count);
    const cb_face *face = plane_face(arena, model, axis);
    cb_region plane = {face, cb_carrier_new(face->surface, model->tolerances.point), .shell = -1};
    plane.borders = cb_chain_of_rim(arena, &(cb_tracer){face, plane.carrier, &model->tolerances, arena, NULL});
    for (int i = 0; i < plane.borders.count; i++) {
        plane.borders.items[i].edge = both->edges.count;
        CB_PUSH(arena, both->edges, (cb_edge){plane.borders.items[i].curve, .use_count = 1});
    }
    CB_PUSH(arena, both->regions, plane);
    return both;
}

// Every border of a cell must agree with its tract's probe.
static void refuse_leaks(cb_arena *arena, const clipper *self, const cb_partition *partition, int region,
                         const bool *kept) {
    const cb_network *network = &partition->cells[region].network;
    for (int bank = 0; bank < 2 * network->arcs.count; bank++) {
        int cell = cb_cell_of_bank(partition, region, bank);
        const cb_fence *fence = &network->arcs.items[bank / 2].fence;
        for (int i = 0; i < fence->border.count && cell >= 0; i++) {
            cb_vec3 point = fence->border.track[i].point;
            if (cb_dot(point, self->up) * (kept[cell] ? -1 : 1) > self->slack + 2 * fence->reach)
                cb_refuse_contact(arena, partition->model, (const int[]){region, partition->model->regions.count - 1},
                                  point, "the cut could not be followed all the way round");
        }
    }
}

// An edge that closes a gap across the plane may be the cut without lying in it.
static double farthest_cut(const clipper *self, cb_contacts contacts) {
    double farthest = 0;
    for (int c = 0; c < contacts.count; c++)
        for (int i = 0; i < contacts.items[c].curves.count; i++) {
            cb_box box = cb_border_box(&contacts.items[c].curves.items[i].fences[0].border);
            farthest = cb_max(farthest, cb_max(cb_at(box.high, self->axis), -cb_at(box.low, self->axis)));
        }
    return farthest;
}

static void snap_to_plane(cb_arena *arena, const clipper *self, cb_border *border) {
    cb_affine flatten = flattening(self->axis);
    cb_station *track = CB_COPY(arena, cb_station, border->track, border->count);
    border->track = track;
    int near = 0;
    for (int i = 0; i < border->count; i++) near += fabs(cb_at(track[i].point, self->axis)) <= self->slack;
    if (near == border->count) border->curve = cb_curve_transform(arena, border->curve, flatten);
    for (int i = 0; i < border->count; i += near == border->count ? 1 : border->count - 1)
        if (fabs(cb_at(track[i].point, self->axis)) <= self->slack)
            track[i].point = cb_map_point(flatten, track[i].point);
}

static cb_regions keep_one_side(cb_arena *arena, const cb_model *model, const cb_cutting *cutting) {
    const clipper *self = cutting->data;
    const cb_model *both = with_plane(arena, model, self->axis);
    cb_operand *operands = cb_operands(arena, both);
    cb_loosen_edges(both, operands, false);
    cb_contacts contacts = cb_find_contacts(arena, both, operands, CB_PAIR_WITH_LAST);
    bool *flush = CB_NEW(arena, bool, both->regions.count);
    for (const cb_contact *contact = contacts.items; contact < contacts.items + contacts.count; contact++) {
        flush[contact->regions[0]] = contact->overlaps.count;
        if (contact->doubts.count) cb_refuse_doubt(arena, both, contact->regions, contact->doubts.items[0].point);
    }
    cb_partition partition = cb_partition_new(arena, both, operands, contacts, cb_divide);
    const cb_probe *probes = cb_probe_tracts(arena, &partition);
    int cells = partition.first_cell[model->regions.count];
    bool *kept = CB_NEW(arena, bool, cells);
    for (int cell = 0; cell < cells; cell++) {
        const cb_probe *probe = &probes[cb_sets_find(partition.tracts, cell)];
        kept[cell] = cb_dot(probe->place.point, self->up) > (flush[probe->region] ? model->tolerances.sliver : 0);
    }
    cb_regions side = {0};
    for (int r = 0; r < model->regions.count; r++) {
        refuse_leaks(arena, self, &partition, r, kept);
        cutting->cut[model->regions.items[r].face - cutting->faces] |=
            cb_collect_cells(arena, &partition, r, kept, &side);
    }
    clipper wider = *self;
    wider.slack += farthest_cut(self, contacts);
    for (int r = 0; r < side.count; r++)
        for (int i = 0; i < side.items[r].borders.count; i++)
            snap_to_plane(arena, &wider, &side.items[r].borders.items[i]);
    return side;
}

static bool lies_in_plane(cb_vec3 point, const void *data) {
    const clipper *self = data;
    return fabs(cb_at(point, self->axis)) <= 2 * self->slack;
}

const cb_model *cb_clip(cb_arena *arena, const cb_model *model, int axis, bool keep_high, const cb_face *faces,
                        bool *cut) {
    cb_vec3 up = cb_scale((cb_vec3){axis == 0, axis == 1, axis == 2}, keep_high ? 1 : -1);
    clipper self = {axis, up, 2 * model->tolerances.sliver};
    cb_cutting cutting = {keep_one_side, lies_in_plane, &self, .gaping = "the cut leaves a hole beside the plane",
                          faces};
    cutting.cut = cut;
    return cb_cut_and_sew(arena, model, &cutting);
}
