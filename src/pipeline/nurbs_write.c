// Curves and surfaces, written in the XML format.
#include "formats/xml/xml.h"
#include "pipeline/call.h"
#include "pipeline/nurbs_handles.h"
#include "pipeline/options.h"

typedef struct write_request {
    const c2b_options *options;
    const cb_curve *curve; // or else
    const cb_surface *surface;
} write_request;

static void write_one(cb_arena *arena, int index, FILE *stream, void *data) {
    (void)index;
    const write_request *job = data;
    double unit = job->options->unit > 0 ? job->options->unit : 1;
    if (job->curve)
        cb_write_xml_curve(arena, job->curve, unit, stream);
    else
        cb_write_xml(arena, &(cb_faces){.list = {&(cb_face){.surface = job->surface}, 1, 1}, .unit = unit}, stream);
}

static void write_all(cb_arena *arena, void *data) {
    cb_paths outputs = cb_output_paths(((const write_request *)data)->options);
    const cb_file_format *xml = cb_named_format(arena, "xml");
    for (int i = 0; i < outputs.count; i++)
        if (cb_output_format(arena, outputs.items[i], xml) != xml)
            cb_fail(arena, C2B_ERROR_USAGE, "%s: a curve or surface is written only as .xml", outputs.items[i]);
    cb_write_outputs(arena, outputs, (cb_paths){0}, write_one, data);
}

c2b_status c2b_curve_write(const c2b_curve *curve, const c2b_options *options, c2b_error *error) {
    return cb_call(write_all, &(write_request){cb_options_or_defaults(options), curve->curve, NULL}, false, error);
}

c2b_status c2b_surface_write(const c2b_surface *surface, const c2b_options *options, c2b_error *error) {
    return cb_call(write_all, &(write_request){cb_options_or_defaults(options), NULL, surface->surface}, false, error);
}
