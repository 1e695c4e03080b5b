// cad2bem intersect
#include "cli/points.h"

#include <cad2bem/intersect.h>
#include <string.h>

enum { KINDS = C2B_CONTACT_UNRESOLVED + 1 };
static const char *const KEYS[KINDS] = {"curves", "points", "overlaps", "unresolved"};
static const char *const LABELS[KINDS] = {"curve", "point", "overlap", "unresolved"};

static json_t *end_json(const c2b_curve *curve, bool last) {
    const c2b_basis *basis = c2b_curve_basis(curve);
    double point[3];
    c2b_curve_evaluate(curve, basis->knots[last ? basis->count : basis->degree], 0, point);
    return cli_json_point(point);
}

static json_t *contact_json(const c2b_contact *contact) {
    json_t *places = json_array();
    for (int k = 0; k < 2; k++) places = cli_json_append(places, cli_json_place(json_object(), contact->places[k]));
    if (!contact->curve) return json_pack("{so}", "places", places);
    return json_pack("{sf sb sb so so so}", "length", contact->length, "closed", contact->closed, "tangent",
                     contact->tangent, "start", end_json(contact->curve, false), "end", end_json(contact->curve, true),
                     "places", places);
}

static json_t *result_json(const c2b_intersection *found, const char *unit, json_t *warnings) {
    json_t *lists[KINDS];
    for (int kind = 0; kind < KINDS; kind++) lists[kind] = json_array();
    const c2b_contact *contact;
    for (int i = 0; (contact = c2b_intersection_contact(found, i)); i++)
        lists[contact->kind] = cli_json_append(lists[contact->kind], contact_json(contact));
    return json_pack("{ss so so so so sf sO}", "unit", unit, KEYS[0], lists[0], KEYS[1], lists[1], KEYS[2], lists[2],
                     KEYS[3], lists[3], "seconds", c2b_intersection_seconds(found), "warnings", warnings);
}

static void print_contact(const c2b_contact *contact) {
    const c2b_place *first = contact->places[0], *second = contact->places[1];
    printf("%-11s", LABELS[contact->kind]);
    if (contact->curve)
        printf("%s%slength %.9g, through ", contact->closed ? "closed, " : "", contact->tangent ? "tangent, " : "",
               contact->length);
    bool one_file = !strcmp(first->file, second->file);
    cli_line(stdout, "(%.7g, %.7g, %.7g): %s: %s and %s%s%s", first->point[0], first->point[1], first->point[2],
             first->file, first->entity, one_file ? "" : second->file, one_file ? "" : ": ", second->entity);
}

static void print_result(const c2b_intersection *found, const char *unit) {
    int counts[KINDS] = {0};
    double length = 0;
    const c2b_contact *contact;
    for (int i = 0; (contact = c2b_intersection_contact(found, i)); i++) {
        print_contact(contact);
        counts[contact->kind]++;
        length += contact->length;
    }
    printf("in all     %d curve%s of length %.9g %s, %d point%s, %d overlap%s, %d unresolved\n", counts[0],
           cli_plural(counts[0]), length, unit, counts[1], cli_plural(counts[1]), counts[2], cli_plural(counts[2]),
           counts[3]);
}

static int report(const cli_call *call, const c2b_intersection *found, const char *unit) {
    json_t *warnings = json_array();
    CLI_APPEND_TEXTS(warnings, c2b_intersection_warning, found);
    if (!warnings) return cli_fail_memory(call);
    cli_warn(warnings);
    int status = call->json ? cli_print_json(call, result_json(found, unit, warnings)) : 0;
    if (!call->json && !call->quiet) print_result(found, unit);
    json_decref(warnings);
    return status;
}

static c2b_status write_intersection(void *found, const c2b_options *given, c2b_error *error) {
    return c2b_intersection_write(found, given, error);
}

static int run(const cli_call *call) {
    c2b_model *model;
    int status = cli_read_model(call, &model);
    if (status) return status;
    c2b_intersection *found;
    c2b_error error;
    cli_start_progress(call);
    bool failed =
        c2b_intersect_model(model, call->options, &found, &error) || cli_write(call, write_intersection, found, &error);
    cli_stop_progress();
    status = failed ? cli_fail_on_model(call, model, &error) : report(call, found, c2b_model_summarise(model)->unit);
    c2b_intersection_free(found);
    c2b_model_free(model);
    return status;
}

static const cli_option options[] = {
    {"output", "FILE", "an .igs or .vtu file to write the curves and points to; may be repeated", 'o', true},
    CLI_TARGET_OPTIONS,
    {0},
};

const cli_command cli_intersect = {
    .name = "intersect",
    .synopsis = "IN... [OPTIONS]",
    .summary = "find the curves, points and areas in which faces meet, sewn edges aside",
    .examples = "  cad2bem intersect samples/pierced-cylinder.xml --tol 1e-7\n"
                "  cad2bem intersect wing.step fuselage.step -o junction.igs\n",
    .options = options,
    .run = run,
};
