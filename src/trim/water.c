#include "trim/water.h"

#include "trim/clip.h"
#include "trim/lid.h"
#include "trim/resew.h"

typedef struct shell_rim {
    cb_waterline waterline;
    double waterplane;      // the area within it, which is negative if the shell holds water off like a bowl
    const cb_edge *opening; // a free edge that lies in none of the planes, or NULL
    bool dry;
} shell_rim;

typedef struct flooding {
    cb_planes planes;
    const shell_rim *rims;
    const cb_face *lid;
    double reach;
    bool open; // some shell is, so the lid may have a free edge across it
} flooding;

bool cb_near_planes(cb_planes planes, cb_vec3 point, double reach) {
    for (int axis = 0; axis < 3; axis++)
        if (planes.cuts[axis] && fabs(cb_at(point, axis)) <= reach) return true;
    return false;
}

static const cb_region *region_of(const cb_model *model, const cb_edge *edge) {
    return &model->regions.items[edge->uses[0].region];
}

static void add_to_rim(cb_arena *arena, const cb_model *model, cb_planes planes, const cb_edge *edge, shell_rim *rim) {
    const cb_region *region = region_of(model, edge);
    const cb_border *border = &region->borders.items[edge->uses[0].border];
    bool level = true;
    double area = 0; // the integral of -y dx, to which lines along the planes of symmetry add nothing
    for (int i = 0; i < border->count; i++) {
        cb_vec3 point = border->track[i].point, before = border->track[i ? i - 1 : 0].point;
        level &= fabs(point.z) <= model->tolerances.point;
        area -= (point.y + before.y) / 2 * (point.x - before.x);
        // Between the stations, since a straight edge may run from one plane to another.
        if (!cb_near_planes(planes, cb_mix3(before, point, 0.5), model->tolerances.fit)) rim->opening = edge;
    }
    if (!level) return;
    CB_PUSH(arena, rim->waterline, edge);
    rim->waterplane += region->reversed ? area : -area;
}

static shell_rim *measure_rims(cb_arena *arena, const cb_model *model, cb_planes planes) {
    shell_rim *rims = CB_NEW(arena, shell_rim, model->shells.count);
    for (const cb_edge *edge = model->edges.items; edge < model->edges.items + model->edges.count; edge++)
        if (edge->use_count == 1) add_to_rim(arena, model, planes, edge, &rims[region_of(model, edge)->shell]);
    return rims;
}

// The model before it was cut.
typedef struct origin {
    const cb_model *model;
    const cb_face *faces;
    int *shell_of_face;
} origin;

static int first_shell(const origin *whole, const cb_region *region) {
    return whole->shell_of_face[region->face - whole->faces];
}

// Sewing could only guess the outside of an open shell. Now it is known: the waterplane must have a positive area.
static const cb_model *face_the_water(cb_arena *arena, const cb_model *model, cb_planes planes, const origin *whole) {
    const shell_rim *rims = measure_rims(arena, model, planes);
    double *areas = CB_NEW(arena, double, whole->model->shells.count);
    for (const shell_rim *rim = rims; rim < rims + model->shells.count; rim++)
        if (rim->waterline.count && (!rim->opening || planes.cuts[1]))
            areas[first_shell(whole, region_of(model, rim->waterline.items[0]))] += rim->waterplane;
    cb_model *turned = CB_COPY(arena, cb_model, model, 1);
    turned->regions.items = CB_COPY(arena, cb_region, model->regions.items, model->regions.count);
    turned->regions.capacity = model->regions.count;
    for (cb_region *region = turned->regions.items; region < turned->regions.items + model->regions.count; region++)
        region->reversed ^=
            !whole->model->shells.items[first_shell(whole, region)].closed && areas[first_shell(whole, region)] < 0;
    return turned;
}

static const shell_rim *survey_shells(cb_arena *arena, const cb_model *model, cb_planes planes, const origin *whole) {
    shell_rim *rims = measure_rims(arena, model, planes);
    bool *seen = CB_NEW(arena, bool, model->shells.count);
    for (const cb_region *region = model->regions.items; region < model->regions.items + model->regions.count;
         region++) {
        shell_rim *rim = &rims[region->shell];
        if (seen[region->shell]) continue;
        seen[region->shell] = true;
        rim->dry =
            whole->model->shells.items[first_shell(whole, region)].cavity || (!rim->opening && rim->waterplane < 0);
        if (rim->dry) {
            cb_warn(arena, "%s: %s: left out this face and those joined to it, which the water does not reach",
                    region->face->file, region->face->entity);
        } else if (rim->opening) {
            const cb_face *face = region_of(model, rim->opening)->face;
            cb_vec3 at = cb_curve_point(rim->opening->curve, cb_curve_end(rim->opening->curve) / 2);
            cb_warn(arena,
                    "%s: %s: at (%.6g, %.6g, %.6g): the wetted surface is open, so the hydrostatics take it to be "
                    "closed by upright walls",
                    face->file, face->entity, at.x, at.y, at.z);
        }
    }
    return rims;
}

static cb_regions wetted_with_lids(cb_arena *arena, const cb_model *model, const cb_cutting *cutting) {
    const flooding *self = cutting->data;
    cb_regions kept = {0};
    for (int r = 0; r < model->regions.count; r++) {
        cb_region region = model->regions.items[r];
        if (self->rims[region.shell].dry) continue;
        region.borders.items = CB_COPY(arena, cb_border, region.borders.items, region.borders.count);
        region.borders.capacity = region.borders.count;
        CB_PUSH(arena, kept, region);
    }
    for (const shell_rim *rim = self->rims; self->lid && rim < self->rims + model->shells.count; rim++)
        if (!rim->dry && rim->waterline.count)
            CB_PUSH(arena, kept, cb_lid_region(arena, model, rim->waterline, self->planes, self->lid));
    return kept;
}

static bool may_open(cb_vec3 point, const void *data) {
    const flooding *self = data;
    cb_planes allowed = {{self->planes.cuts[0], self->planes.cuts[1], self->open}};
    return cb_near_planes(allowed, point, self->reach);
}

static const cb_model *flood(cb_arena *arena, const cb_model *model, cb_planes planes, const origin *whole,
                             cb_face *lid) {
    const cb_face *faces = whole->faces;
    model = face_the_water(arena, model, planes, whole);
    flooding self = {planes, survey_shells(arena, model, planes, whole), lid, model->tolerances.gap, false};
    bool afloat = false, any_dry = false;
    for (int s = 0; s < model->shells.count; s++) {
        self.open |= self.rims[s].opening != NULL;
        any_dry |= self.rims[s].dry;
        afloat |= !self.rims[s].dry && self.rims[s].waterline.count;
    }
    if (lid && !afloat)
        cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: the model does not reach the waterline, so it has no lid", faces->file);
    if (lid) lid->surface = cb_lid_surface(arena, model);
    if (!lid && !any_dry) return model;
    return cb_cut_and_sew(arena, model,
                          &(cb_cutting){wetted_with_lids, may_open, &self, "the lid does not close", .faces = faces});
}

const cb_model *cb_cut_at_planes(cb_arena *arena, const cb_model *model, cb_planes planes, const cb_face *faces,
                                 bool *cut, cb_face *lid) {
    int face_count = 0;
    for (int r = 0; r < model->regions.count; r++)
        face_count = cb_max_int(face_count, (int)(model->regions.items[r].face - faces) + 1);
    origin whole = {model, faces, CB_NEW(arena, int, face_count)};
    for (const cb_region *region = model->regions.items; region < model->regions.items + model->regions.count; region++)
        whole.shell_of_face[region->face - faces] = region->shell;
    for (int axis = 2; axis >= 0 && model; axis--)
        if (planes.cuts[axis]) model = cb_clip(arena, model, axis, axis < 2, faces, cut);
    if (model && planes.cuts[2]) model = flood(arena, model, planes, &whole, lid);
    if (!model)
        cb_fail(arena, C2B_ERROR_GEOMETRY, "%s: nothing is left %s; 'cad2bem info' shows where the model lies",
                faces->file, planes.cuts[2] ? "under the waterline" : "of the half");
    return model;
}
