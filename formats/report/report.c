// The page, the model as JSON in the shape that data.d.ts declares, and the scripts.
#include "formats/report/report.h"

#include "formats/meshes/elements.h"
#include "formats/text.h"
#include "formats/units.h"

#include <string.h>

static const unsigned char page[] = {
#include "report_page.inc"
    0};
static const unsigned char scripts[] = {
#include "report_scripts.inc"
    0};

// Points that are drawn are whole numbers, this many to the model's diagonal.
enum { GRID = 1000000 };
// All patches together are drawn with about this many squares at most.
enum { MOST_SQUARES = 150000, LEAST_PATCH_STEPS = 2, MOST_PATCH_STEPS = 16 };
enum { MOST_HALVINGS = 6 };
// A line is drawn with at most this sag, as a share of its chord.
static const double DRAWN_SAG = 0.012;

typedef struct page_writer {
    cb_arena *arena;
    cb_printer *out;
    cb_vec3 origin;
    double step;
} page_writer;

// As a JSON string that cannot end the element which holds it.
static void print_string(const page_writer *self, const char *text) {
    cb_print_text(self->out, "\"");
    for (const char *c = cb_to_utf8(self->arena, text, strlen(text)); *c; c++)
        if (strchr("\"\\<>&", *c) || (unsigned char)*c < ' ')
            cb_print_format(self->out, "\\u%04x", (unsigned)*c);
        else
            cb_print_text(self->out, (const char[]){*c, 0});
    cb_print_text(self->out, "\"");
}

static void print_drawn_point(const page_writer *self, cb_vec3 point, char after) {
    for (int axis = 0; axis < 3; axis++)
        cb_print_number(self->out, round(cb_at(cb_sub(point, self->origin), axis) / self->step) + 0.0,
                        (char)(axis < 2 ? ',' : after));
}

// All but the last point.
static void print_span(const page_writer *self, const cb_curve *curve, double from, double to, int halvings) {
    cb_vec3 start = cb_curve_point(curve, from), end = cb_curve_point(curve, to);
    double sag = cb_max(cb_segment_distance(start, end, cb_curve_point(curve, cb_mix(from, to, 1.0 / 3))),
                        cb_segment_distance(start, end, cb_curve_point(curve, cb_mix(to, from, 1.0 / 3))));
    double allowed = cb_clamp(DRAWN_SAG * cb_distance(start, end), self->step, 1e-4 * GRID * self->step);
    if (halvings == MOST_HALVINGS || sag <= allowed) {
        print_drawn_point(self, start, ',');
        return;
    }
    print_span(self, curve, from, (from + to) / 2, halvings + 1);
    print_span(self, curve, (from + to) / 2, to, halvings + 1);
}

static void print_line(const page_writer *self, const cb_curve *curve) {
    cb_doubles breaks = cb_basis_breaks(self->arena, &curve->basis);
    for (int i = 1; i < breaks.count; i++) print_span(self, curve, breaks.items[i - 1], breaks.items[i], 0);
    print_drawn_point(self, cb_curve_point(curve, cb_curve_end(curve)), ' ');
}

static const char *truth(bool value) {
    return value ? "true" : "false";
}

static void print_finding(const page_writer *self, const cb_finding *finding) {
    const c2b_finding *about = &finding->about;
    cb_print_format(self->out,
                    "{\"kind\":\"%s\",\"fault\":%s,\"smooth\":%s,\"size\":%.6g,\"gap\":%.6g,\"length\":%.6g,"
                    "\"point\":[%.15g,%.15g,%.15g],\"faces\":[",
                    about->kind, truth(about->fault), truth(about->smooth), about->size, about->gap, about->length,
                    about->point[0], about->point[1], about->point[2]);
    for (int k = 0; k < 2 && about->faces[k]; k++)
        cb_print_format(self->out, "%s{\"index\":%d,\"deviation\":%.6g}", k ? "," : "", about->faces[k]->index,
                        about->faces[k]->deviation);
    cb_print_text(self->out, "],\"line\":[");
    if (finding->curve) print_line(self, finding->curve);
    cb_print_text(self->out, "]}");
}

// Each file's name stands once, before the first of its faces.
static void print_faces(const page_writer *self, const cb_faces *faces) {
    for (int i = 0; i < faces->list.count; i++) {
        const cb_face *face = &faces->list.items[i];
        cb_print_text(self->out, i ? ",\n{" : "{");
        if (!i || strcmp(face->file, face[-1].file)) {
            cb_print_text(self->out, "\"file\":");
            print_string(self, face->file);
            cb_print_text(self->out, ",");
        }
        cb_print_text(self->out, "\"entity\":");
        print_string(self, face->entity);
        cb_print_text(self->out, ",\"name\":");
        print_string(self, face->name ? face->name : "");
        cb_print_text(self->out, "}");
    }
}

// Elements of any order are drawn between their corners.
static void print_mesh(const page_writer *self, const c2b_mesh *mesh) {
    int *numbers = CB_NEW(self->arena, int, mesh->node_count), total = mesh->element_count * mesh->corner_count;
    cb_ints nodes = {0};
    cb_print_format(self->out, ",\n\"mesh\":{\"corners\":%d,\"elements\":[", mesh->corner_count);
    for (int i = 0; i < total; i++) {
        int node = cb_element_nodes(mesh, i / mesh->corner_count)[i % mesh->corner_count];
        if (!numbers[node]) {
            CB_PUSH(self->arena, nodes, node);
            numbers[node] = nodes.count;
        }
        cb_print_int(self->out, numbers[node] - 1, i + 1 < total ? ',' : ' ');
    }
    cb_print_text(self->out, "],\n\"nodes\":[");
    for (int i = 0; i < nodes.count; i++)
        print_drawn_point(self, cb_node(mesh, nodes.items[i]), i + 1 < nodes.count ? ',' : ' ');
    cb_print_text(self->out, "]}");
}

static void print_patches(const page_writer *self, const cb_patches *patches) {
    int count = patches->count;
    int steps = (int)cb_clamp(sqrt((double)MOST_SQUARES / count), LEAST_PATCH_STEPS, MOST_PATCH_STEPS),
        side = steps + 1;
    cb_print_format(self->out, ",\n\"patches\":{\"steps\":%d,\"nodes\":[", steps);
    for (int p = 0; p < count; p++)
        for (int j = 0; j < side; j++)
            for (int i = 0; i < side; i++)
                print_drawn_point(
                    self, cb_surface_point(patches->surfaces[p], (cb_vec2){(double)i / steps, (double)j / steps}),
                    p + 1 < count || i < steps || j < steps ? ',' : ' ');
    cb_print_text(self->out, "]}");
}

static void print_result(const page_writer *self, const c2b_result_summary *result) {
    cb_print_format(self->out,
                    ",\n\"result\":{\"patches\":%d,\"spans\":%d,\"closed\":%s,\"area\":%.7g,\"volume\":%.7g}",
                    result->patches, result->spans, truth(result->closed), result->area, result->volume);
}

static void print_data(const page_writer *self, const cb_report *report) {
    const cb_audit *audit = report->audit;
    const c2b_check_summary *summary = &audit->summary;
    cb_print_format(self->out,
                    "{\"unit\":\"%s\",\"tolerance\":%.6g,\"maxDeviation\":%.6g,\"maxGap\":%.6g,\"edges\":%d,"
                    "\"freeEdges\":%d,\"origin\":[%.17g,%.17g,%.17g],\"step\":%.17g,\n\"faces\":[",
                    cb_unit_name(self->arena, audit->faces->unit), summary->tolerance, summary->max_deviation,
                    summary->max_gap, summary->edges, summary->free_edges, self->origin.x, self->origin.y,
                    self->origin.z, self->step);
    print_faces(self, audit->faces);
    cb_print_text(self->out, "],\n\"warnings\":[");
    for (int i = 0; i < cb_warning_count(self->arena); i++) {
        cb_print_text(self->out, i ? ",\n" : "");
        print_string(self, cb_warning(self->arena, i));
    }
    cb_print_text(self->out, "],\n\"findings\":[");
    for (int i = 0; i < audit->findings.count; i++) {
        cb_print_text(self->out, i ? ",\n" : "");
        print_finding(self, &audit->findings.items[i]);
    }
    cb_print_text(self->out, "]");
    if (report->result) print_result(self, report->result);
    if (report->patches) print_patches(self, report->patches);
    if (report->mesh) print_mesh(self, report->mesh);
    cb_print_text(self->out, "}");
}

void cb_write_report(cb_arena *arena, const cb_report *report, FILE *stream) {
    const cb_model *model = report->audit->model;
    page_writer self = {arena, cb_printer_new(arena, stream), cb_curve_point(model->edges.items[0].curve, 0),
                        model->tolerances.diagonal / GRID};
    cb_print_text(self.out, (const char *)page);
    cb_print_text(self.out, "<script id=\"data\" type=\"application/json\">\n");
    print_data(&self, report);
    cb_print_text(self.out, "\n</script>\n<script>\n");
    cb_print_text(self.out, (const char *)scripts);
    cb_print_text(self.out, "</script>\n");
    cb_printer_flush(self.out);
}
