#include "trim/bodies.h"

#include "base/parallel.h"
#include "intersect/pierce.h"
#include "trim/refuse.h"

// A ray that meets a face at a smaller cosine is too easily misjudged.
static const double LEAST_COSINE = 0.02;
// The share of the rays that must leave through an open sheet. Right behind a wide flat one, half of them do.
static const double SHEET_MAJORITY = 0.8;
// Each line is two rays.
enum { MOST_LINES = 60, LINES_IN_SOLID = 2, LINES_IN_SHEET = 15 };

static void index_region(cb_arena *arena, int index, void *data) {
    const cb_bodies *self = data;
    self->indices[index] = cb_surface_index_new(arena, self->operands[index].carrier.surface);
}

// For each shell, the shell of whose body it is a part.
static int *find_owners(cb_arena *arena, const cb_model *model) {
    int *owner = CB_NEW(arena, int, model->shells.count), highest = 0;
    for (int r = 0; r < model->regions.count; r++) highest = cb_max_int(highest, model->regions.items[r].body);
    int *outer = CB_NEW(arena, int, highest + 1); // by solid; the shell plus one
    for (int r = 0; r < model->regions.count; r++) {
        const cb_region *region = &model->regions.items[r];
        if (region->solid && !model->shells.items[region->shell].cavity && !outer[region->body])
            outer[region->body] = region->shell + 1;
    }
    for (int r = 0; r < model->regions.count; r++) {
        const cb_region *region = &model->regions.items[r];
        bool is_void = region->solid && model->shells.items[region->shell].cavity && outer[region->body];
        owner[region->shell] = is_void ? outer[region->body] - 1 : region->shell;
    }
    return owner;
}

cb_bodies cb_find_bodies(cb_arena *arena, const cb_model *model, const cb_operand *operands) {
    int count = model->regions.count;
    cb_bodies self = {operands, .of_region = CB_NEW(arena, int, count), .reversed = CB_NEW(arena, bool, count),
                      .indices = CB_NEW(arena, const cb_surface_index *, count)};
    cb_parallel(arena, count, index_region, &self);
    const int *owner = find_owners(arena, model);
    int *number = CB_NEW(arena, int, model->shells.count); // of the body, plus one
    double *agreement = CB_NEW(arena, double, model->shells.count);
    for (int r = 0; r < count; r++) {
        const cb_region *region = &model->regions.items[r];
        int shell = owner[region->shell];
        if (!number[shell]) {
            CB_PUSH(arena, self.list, (cb_body){.box = cb_box_empty(), .closed = model->shells.items[shell].closed});
            number[shell] = self.list.count;
        }
        cb_body *body = &self.list.items[self.of_region[r] = number[shell] - 1];
        CB_PUSH(arena, body->regions, r);
        body->box = cb_box_join(body->box, operands[r].box);
        double size = cb_box_diagonal(operands[r].box);
        agreement[region->shell] += region->reversed == region->face->reversed ? size * size : -size * size;
    }
    for (int r = 0; r < count; r++) {
        int shell = model->regions.items[r].shell;
        cb_shell facts = model->shells.items[shell];
        bool turned = facts.closed ? facts.cavity && owner[shell] == shell : agreement[shell] < 0;
        self.reversed[r] = model->regions.items[r].reversed != turned;
    }
    return self;
}

cb_vec3 cb_outward_normal(const cb_bodies *bodies, int region, cb_vec2 uv) {
    return cb_scale(cb_carrier_normal(&bodies->operands[region].region->carrier, uv),
                    bodies->reversed[region] ? -1 : 1);
}

// Adds up, behind the origin and ahead of it, how much more often a ray leaves the body than it enters. False if a hit
// is not clear.
static bool count_exits(cb_arena *arena, const cb_bodies *bodies, const cb_body *body, cb_vec3 origin,
                        cb_vec3 direction, int exits[2]) {
    for (int k = 0; k < body->regions.count; k++) {
        int region = body->regions.items[k];
        const cb_operand *operand = &bodies->operands[region];
        if (!cb_line_meets_box(origin, direction, operand->box)) continue;
        cb_hits hits = cb_pierce(arena, bodies->indices[region], origin, direction, -INFINITY, INFINITY,
                                 operand->field.tolerances->solve);
        for (const cb_hit *hit = hits.items; hit < hits.items + hits.count; hit++) {
            cb_standing side = cb_field_locate(&operand->field, (cb_station){0, hit->point, hit->uv}).side;
            if (side == CB_OUTSIDE) continue;
            double cosine = cb_dot(cb_outward_normal(bodies, region, hit->uv), direction);
            if (side == CB_ON_BORDER || fabs(cosine) < LEAST_COSINE) return false;
            exits[hit->t > 0] += (cosine > 0) == (hit->t > 0) ? 1 : -1;
        }
    }
    return true;
}

bool cb_body_encloses(cb_arena *arena, const cb_bodies *bodies, int body, cb_vec3 point) {
    const cb_body *self = &bodies->list.items[body];
    if (cb_box_distance(self->box, point) > 0) return false;
    cb_arena *scratch = cb_arena_child(arena);
    int rays = 0, leaving = 0;
    for (int line = 0; line < MOST_LINES && rays < 2 * (self->closed ? LINES_IN_SOLID : LINES_IN_SHEET); line++) {
        int exits[2] = {0, 0};
        if (!count_exits(scratch, bodies, self, point, cb_scattered_direction(line), exits) ||
            (self->closed && exits[0] != exits[1]))
            continue;
        rays += 2;
        leaving += (exits[0] > 0) + (exits[1] > 0);
    }
    cb_arena_free(scratch);
    if (rays == 0 || (self->closed && leaving % rays != 0))
        cb_refuse_face(arena, bodies->operands[self->regions.items[0]].region->face, point,
                       "rays do not tell whether this place is within the body of this face");
    return leaving > SHEET_MAJORITY * rays;
}
