// Intersections, as the public API offers them.
#include "formats/wireframe.h"
#include "nurbs/quadrature.h"
#include "pipeline/call.h"
#include "pipeline/nurbs_handles.h"
#include "pipeline/omissions.h"
#include "pipeline/places.h"
#include "pipeline/progress.h"
#include "pipeline/read.h"
#include "trim/meetings.h"
#include "trim/refuse.h"

#include <cad2bem/intersect.h>

struct c2b_intersection {
    cb_arena *arena;
    const cb_faces *faces;
    cb_paths inputs;
    cb_tolerances tolerances;
    CB_LIST(c2b_contact) contacts;
    double seconds;
};

typedef struct request {
    const c2b_model *model; // or else
    const c2b_surface *surfaces[2];
    const c2b_options *options;
    c2b_intersection *result;
} request;

static c2b_contact *add_contact(c2b_intersection *self, const cb_model *model, const cb_contact *source,
                                c2b_contact_kind kind, cb_contact_place at) {
    c2b_contact contact = {.kind = kind};
    for (int k = 0; k < 2; k++) {
        const cb_region *region = &model->regions.items[source->regions[k]];
        cb_vec2 uv = cb_carrier_wrap(&region->carrier, at.uv[k]);
        c2b_place place = cb_place_on(self->faces->list.items, region->face, uv, at.point);
        contact.places[k] = CB_COPY(self->arena, c2b_place, &place, 1);
    }
    CB_PUSH(self->arena, self->contacts, contact);
    return &self->contacts.items[self->contacts.count - 1];
}

static void add_curve(c2b_intersection *self, const cb_model *model, const cb_contact *source,
                      const cb_contact_curve *found) {
    cb_station start = cb_border_start(&found->fences[0].border), end = cb_border_end(&found->fences[0].border);
    const cb_curve *curve = cb_border_curve(self->arena, &found->fences[0].border);
    double middle = (start.t + end.t) / 2;
    cb_contact_place at = {.point = cb_curve_point(curve, middle)};
    for (int k = 0; k < 2; k++) at.uv[k] = cb_flat(cb_curve_point(found->planes[k], middle));
    c2b_contact *contact = add_contact(self, model, source, C2B_CONTACT_CURVE, at);
    contact->curve = cb_curve_handle(self->arena, curve);
    for (int k = 0; k < 2; k++)
        contact->trims[k] =
            cb_curve_handle(self->arena, cb_curve_restrict(self->arena, found->planes[k], start.t, end.t));
    contact->length = cb_curve_length(self->arena, curve);
    contact->closed = cb_distance(start.point, end.point) <= model->tolerances.point;
    contact->tangent = found->tangent;
}

static void publish(c2b_intersection *self, const cb_model *model, cb_contacts found) {
    const cb_contact *first = found.items;
    for (int c = 0; c < found.count; c++)
        for (int i = 0; i < first[c].curves.count; i++) add_curve(self, model, &first[c], &first[c].curves.items[i]);
    for (int c = 0; c < found.count; c++)
        for (int i = 0; i < first[c].points.count; i++)
            add_contact(self, model, &first[c], C2B_CONTACT_POINT, first[c].points.items[i]);
    for (int c = 0; c < found.count; c++)
        for (int i = 0; i < first[c].overlaps.count; i++)
            add_contact(self, model, &first[c], C2B_CONTACT_OVERLAP, first[c].overlaps.items[i]);
    for (int c = 0; c < found.count; c++)
        for (int i = 0; i < first[c].doubts.count; i++) {
            cb_contact_place place = first[c].doubts.items[i];
            add_contact(self, model, &first[c], C2B_CONTACT_UNRESOLVED, place);
            cb_warn(self->arena, "%s: the intersection is not resolved",
                    cb_name_contact(self->arena, model, first[c].regions, place.point));
        }
}

// Two solids are never sewn to each other.
static const cb_faces *faces_of_surfaces(cb_arena *arena, const request *job) {
    cb_faces faces = {.unit = job->options->unit > 0 ? job->options->unit : 1, .body_count = 2};
    for (int k = 0; k < 2; k++) {
        const cb_surface *given = job->surfaces[k]->surface;
        CB_PUSH(arena, faces.list,
                (cb_face){.surface = cb_surface_from_weighted(arena, given->basis[0], given->basis[1], given->points),
                          .body = k + 1,
                          .solid = true,
                          .file = "surfaces",
                          .entity = k ? "the second" : "the first"});
    }
    return CB_COPY(arena, cb_faces, &faces, 1);
}

static cb_wireframe_writer *writer_of(cb_arena *arena, const c2b_options *options, int output) {
    const char *path = options->outputs.items[output];
    cb_write_function *write = cb_output_format(arena, path, options->format)->write;
    if (write != cb_write_iges && write != cb_write_vtu)
        cb_fail(arena, C2B_ERROR_USAGE, "%s: an intersection is written only as .igs or .vtu", path);
    return write == cb_write_iges ? cb_write_iges_wireframe : cb_write_vtu_wireframe;
}

static void intersect(cb_arena *arena, void *data) {
    request *job = data;
    cb_set_threads(arena, job->options->threads);
    for (int i = 0; i < job->options->outputs.count; i++) writer_of(arena, job->options, i);
    if (job->model) cb_hold_model(arena, job->model);
    c2b_intersection *self = CB_NEW(arena, c2b_intersection, 1);
    self->arena = arena;
    if (job->model) self->inputs = job->model->paths;
    self->faces = job->model ? job->model->faces : faces_of_surfaces(arena, job);
    cb_arena *scratch = cb_arena_child(arena);
    cb_report_progress(arena, job->options, "outline");
    cb_regions regions = cb_sound_regions(scratch, self->faces, job->options, &self->tolerances);
    cb_report_progress(arena, job->options, "sew");
    const cb_model *model = cb_sew(scratch, &regions, &self->tolerances);
    cb_report_progress(arena, job->options, "intersect");
    double start = cb_now();
    publish(self, model, cb_list_meetings(scratch, model));
    self->seconds = cb_now() - start;
    cb_arena_free(scratch);
    job->result = self;
}

static c2b_status run(request job, c2b_intersection **intersection, c2b_error *error) {
    job.options = cb_options_or_defaults(job.options);
    c2b_status status = cb_call(intersect, &job, true, error);
    *intersection = job.result;
    return status;
}

c2b_status c2b_intersect_model(const c2b_model *model, const c2b_options *options, c2b_intersection **intersection,
                               c2b_error *error) {
    return run((request){.model = model, .options = options}, intersection, error);
}

c2b_status c2b_intersect_surfaces(const c2b_surface *first, const c2b_surface *second, const c2b_options *options,
                                  c2b_intersection **intersection, c2b_error *error) {
    return run((request){.surfaces = {first, second}, .options = options}, intersection, error);
}

typedef struct write_request {
    const c2b_intersection *source;
    const c2b_options *options;
} write_request;

static void write_one(cb_arena *arena, int index, FILE *stream, void *data) {
    const write_request *job = data;
    cb_wireframe wireframe = {.unit = job->source->faces->unit, .tolerances = job->source->tolerances};
    for (int i = 0; i < job->source->contacts.count; i++) {
        const c2b_contact *contact = &job->source->contacts.items[i];
        CB_PUSH(arena, wireframe.wires,
                (cb_wire){contact->curve ? contact->curve->curve : NULL,
                          cb_vec3_of(contact->places[0]->point),
                          (int)contact->kind + 1,
                          {contact->places[0]->face + 1, contact->places[1]->face + 1}});
    }
    cb_sink sink = {cb_printer_new(arena, stream), stream, job->options->outputs.items[index], NULL,
                    &(cb_notes){.arena = arena}};
    writer_of(arena, job->options, index)(arena, &wireframe, &sink);
    cb_printer_flush(sink.out);
    cb_report_progress(arena, job->options, "write");
}

static void write_all(cb_arena *arena, void *data) {
    const write_request *job = data;
    cb_write_outputs(arena, cb_output_paths(job->options), job->source->inputs, write_one, data);
}

c2b_status c2b_intersection_write(const c2b_intersection *intersection, const c2b_options *options, c2b_error *error) {
    return cb_call(write_all, &(write_request){intersection, cb_options_or_defaults(options)}, false, error);
}

void c2b_intersection_free(c2b_intersection *intersection) {
    if (intersection) cb_arena_free(intersection->arena);
}

const c2b_contact *c2b_intersection_contact(const c2b_intersection *intersection, int index) {
    return cb_is_index(index, intersection->contacts.count) ? &intersection->contacts.items[index] : NULL;
}

const char *c2b_intersection_warning(const c2b_intersection *intersection, int index) {
    return cb_warning_at(intersection->arena, index);
}

double c2b_intersection_seconds(const c2b_intersection *intersection) {
    return intersection->seconds;
}
