#include "trim/audit.h"

#include "base/box_tree.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "intersect/closest.h"
#include "model/debris.h"
#include "nurbs/quadrature.h"
#include "trim/deviation.h"
#include "trim/meetings.h"
#include "trim/tangles.h"

#include <string.h>

// Free edges that run this many gaps apart, or closer, were meant to meet.
static const double WIDEST_CRACK = 10;
enum { PROBES = 3, DIRECTIONS = 12 };

static const c2b_finding_face *describe(cb_arena *arena, const cb_audit *audit, const cb_face *face, double deviation) {
    c2b_finding_face about = {(int)(face - audit->faces->list.items), face->file, face->entity, face->name, deviation};
    return CB_COPY(arena, c2b_finding_face, &about, 1);
}

// `second` may be NULL.
static cb_finding *add(cb_arena *arena, cb_audit *audit, const char *kind, const cb_face *first, const cb_face *second,
                       cb_vec3 point) {
    c2b_finding about = {
        kind, .point = {point.x, point.y, point.z},
        .faces = {describe(arena, audit, first, 0), second ? describe(arena, audit, second, 0) : NULL}};
    CB_PUSH(arena, audit->findings, (cb_finding){.about = about});
    return &audit->findings.items[audit->findings.count - 1];
}

static const cb_region *region_of(const cb_model *model, const cb_edge *edge, int side) {
    return &model->regions.items[edge->uses[side].region];
}

static cb_finding *add_edge(cb_arena *arena, cb_audit *audit, const cb_edge *edge, const cb_deviation *found) {
    cb_vec3 at = found->measured ? found->at : cb_curve_point(edge->curve, cb_curve_end(edge->curve) / 2);
    c2b_finding about = {edge->use_count == 2 ? "edge" : "free_edge",
                         .fault = cb_worst_deviation(found) > audit->model->tolerances.fit,
                         .size = edge->use_count == 2 ? cb_worst_deviation(found) : cb_curve_end(edge->curve),
                         .point = {at.x, at.y, at.z},
                         .length = cb_curve_end(edge->curve),
                         .gap = found->gap,
                         .smooth = found->smooth};
    for (int side = 0; side < edge->use_count; side++)
        about.faces[side] = describe(arena, audit, region_of(audit->model, edge, side)->face, found->of_side[side]);
    CB_PUSH(arena, audit->findings, (cb_finding){about, edge->curve});
    return &audit->findings.items[audit->findings.count - 1];
}

// Whether the way from the edge at t to the point leads over the edge's own face.
static bool lies_behind(const cb_model *model, const cb_edge *edge, double t, cb_vec3 point) {
    const cb_border *border = cb_used_border(model, edge->uses[0]);
    const cb_carrier *carrier = &region_of(model, edge, 0)->carrier;
    cb_station station = cb_border_station(border, carrier, t, &model->tolerances);
    return cb_dot(cb_border_inward(border, carrier, station), cb_sub(point, station.point)) >= 0;
}

// The greatest distance to another free edge that runs alongside with no face between them, or else 0.
static double crack_width(const cb_model *model, const cb_edge *edge, const cb_edge *other) {
    double length = cb_curve_end(edge->curve), width = 0, there;
    double widest = cb_min(WIDEST_CRACK * model->tolerances.gap, length / (2 * PROBES + 2));
    for (int i = 1; i <= PROBES; i++) {
        double here = length * i / (PROBES + 1);
        cb_vec3 point = cb_curve_point(edge->curve, here);
        width = cb_max(width, cb_border_nearest(cb_used_border(model, other->uses[0]), point, &there));
        if (width > widest) return 0;
        if (lies_behind(model, edge, here, cb_curve_point(other->curve, there)) &&
            lies_behind(model, other, there, point))
            return 0;
    }
    return width;
}

// The rim of a sheet is no fault, but a crack is, and so is any opening in what the file calls a solid.
static void judge_free_edge(cb_arena *arena, const cb_audit *audit, const cb_edge *edge, cb_ints near,
                            c2b_finding *about) {
    const cb_model *model = audit->model;
    for (int i = 0; i < near.count; i++) {
        const cb_edge *other = &model->edges.items[near.items[i]];
        double width = other != edge && other->use_count == 1 ? crack_width(model, edge, other) : 0;
        if (width <= model->tolerances.fit) continue;
        about->kind = "crack";
        about->fault = true;
        about->size = about->gap = width;
        about->faces[1] = describe(arena, audit, region_of(model, other, 0)->face, 0);
        return;
    }
    about->fault |= region_of(model, edge, 0)->solid && about->length > model->tolerances.fit;
}

typedef struct tangle_search {
    const cb_model *model;
    cb_tangle *found;
} tangle_search;

static void find_tangle(cb_arena *arena, int region, void *data) {
    const tangle_search *search = data;
    search->found[region] = cb_deepest_tangle(arena, search->model, region);
}

static void add_tangles(cb_arena *arena, cb_arena *scratch, cb_audit *audit) {
    const cb_model *model = audit->model;
    tangle_search search = {model, CB_NEW(scratch, cb_tangle, model->regions.count)};
    cb_parallel(scratch, model->regions.count, find_tangle, &search);
    for (int r = 0; r < model->regions.count; r++) {
        cb_tangle found = search.found[r];
        if (found.depth <= model->tolerances.sliver) continue;
        c2b_finding *about =
            &add(arena, audit, "crossed_loops", model->regions.items[r].face, NULL, found.point)->about;
        about->size = found.depth;
        about->fault = found.depth > model->tolerances.fit;
    }
}

static void add_stray_loop(cb_arena *arena, cb_arena *scratch, cb_audit *audit, cb_fault fault) {
    c2b_finding *about = &add(arena, audit, "stray_loop", fault.face, NULL, fault.position)->about;
    const cb_surface_index *index = cb_surface_index_new(scratch, fault.face->surface);
    about->size = cb_closest_point(scratch, index, fault.position, audit->model->tolerances.curve).distance;
    about->fault = true;
}

void cb_audit_edges(cb_arena *arena, cb_audit *audit, const bool *cut) {
    const cb_model *model = audit->model;
    cb_arena *scratch = cb_arena_child(arena);
    cb_faults faults = {0};
    const cb_deviation *found = cb_measure_edges(scratch, model, audit->faces, cut, &faults);
    cb_box *boxes = CB_NEW(scratch, cb_box, model->edges.count);
    for (int e = 0; e < model->edges.count; e++) boxes[e] = cb_curve_box(model->edges.items[e].curve);
    const cb_box_tree *tree = cb_box_tree_new(scratch, boxes, model->edges.count);
    cb_ints near = {0};
    for (int e = 0; e < model->edges.count; e++) {
        const cb_edge *edge = &model->edges.items[e];
        if (edge->use_count > 1 && !found[e].measured) continue;
        cb_finding *finding = add_edge(arena, audit, edge, &found[e]);
        if (edge->use_count == 2 || !found[e].measured) continue;
        cb_box_tree_find(scratch, tree, cb_box_widen(boxes[e], WIDEST_CRACK * model->tolerances.gap), &near);
        judge_free_edge(arena, audit, edge, near, &finding->about);
    }
    for (int i = 0; i < faults.count; i++) add_stray_loop(arena, scratch, audit, faults.items[i]);
    add_tangles(arena, scratch, audit);
    cb_arena_free(scratch);
}

static void add_debris(cb_arena *arena, cb_arena *scratch, cb_audit *audit, const cb_regions *regions) {
    const cb_model *model = audit->model;
    bool *kept = CB_NEW(scratch, bool, audit->faces->list.count);
    for (int r = 0; r < model->regions.count; r++) kept[model->regions.items[r].face - audit->faces->list.items] = true;
    for (const cb_region *region = regions->items; region < regions->items + regions->count; region++) {
        bool thin = cb_region_is_sliver(region, model->tolerances.fit);
        if (!thin && kept[region->face - audit->faces->list.items]) continue;
        cb_box box = cb_region_box(scratch, region);
        const cb_border *border = region->borders.items;
        cb_vec3 at = border ? cb_curve_point(border->curve, cb_border_parameter(border, 0.5)) : cb_box_centre(box);
        add(arena, audit, thin ? "sliver" : "duplicate", region->face, NULL, at)->about.size = cb_box_diagonal(box);
    }
}

static bool lies_well_within(const cb_region *region, cb_vec3 point, cb_vec2 near, const cb_tolerances *tolerances) {
    cb_vec3 foot = cb_carrier_project(&region->carrier, point, tolerances->solve, &near);
    double t;
    for (int i = 0; i < region->borders.count; i++)
        if (cb_border_nearest(&region->borders.items[i], foot, &t) <= tolerances->track) return false;
    return cb_distance(foot, point) <= tolerances->track && cb_region_contains(region, near);
}

// Neighbours on one surface may seem to overlap at a vertex. A real overlap goes on beyond the doubt of the tracks.
static bool overlap_is_wide(const cb_model *model, const cb_contact *contact) {
    const cb_region *first = &model->regions.items[contact->regions[0]],
                    *second = &model->regions.items[contact->regions[1]];
    cb_contact_place place = contact->overlaps.items[0];
    cb_vec3 normal = cb_carrier_normal(&first->carrier, place.uv[0]), x = cb_perpendicular(normal),
            y = cb_cross(normal, x);
    for (int i = 0; i < DIRECTIONS; i++) {
        double angle = 2 * CB_PI * i / DIRECTIONS, radius = 2 * model->tolerances.track;
        cb_vec3 probe = cb_add_scaled(cb_add_scaled(place.point, x, radius * cos(angle)), y, radius * sin(angle));
        if (lies_well_within(first, probe, place.uv[0], &model->tolerances) &&
            lies_well_within(second, probe, place.uv[1], &model->tolerances))
            return true;
    }
    return false;
}

static void add_contact(cb_arena *arena, cb_audit *audit, const cb_contact *contact) {
    const cb_region *first = &audit->model->regions.items[contact->regions[0]],
                    *second = &audit->model->regions.items[contact->regions[1]];
    for (int i = 0; i < contact->curves.count; i++) {
        const cb_contact_curve *curve = &contact->curves.items[i];
        const cb_border *border = &curve->fences[0].border;
        bool through = !curve->tangent && curve->along[0] < 0 && curve->along[1] < 0;
        cb_finding *found = add(arena, audit, through ? "piercing" : "contact", first->face, second->face,
                                cb_curve_point(border->curve, cb_border_parameter(border, 0.5)));
        found->curve = cb_border_curve(arena, border);
        found->about.size = found->about.length = cb_curve_length(arena, found->curve);
        found->about.fault = through && found->about.size > audit->model->tolerances.fit;
    }
    for (int i = 0; i < contact->points.count; i++)
        add(arena, audit, "contact", first->face, second->face, contact->points.items[i].point);
    // The solids of an assembly lie against each other by design.
    const cb_shell *shells = audit->model->shells.items;
    if (contact->overlaps.count && overlap_is_wide(audit->model, contact))
        add(arena, audit, "overlap", first->face, second->face, contact->overlaps.items[0].point)->about.fault =
            first->shell == second->shell || !shells[first->shell].closed || !shells[second->shell].closed;
    if (contact->doubts.count)
        add(arena, audit, "unresolved", first->face, second->face, contact->doubts.items[0].point);
}

void cb_audit_faces(cb_arena *arena, cb_audit *audit, const cb_regions *regions) {
    cb_arena *scratch = cb_arena_child(arena);
    add_debris(arena, scratch, audit, regions);
    cb_arena_free(scratch);
    cb_contacts contacts = cb_list_meetings(arena, audit->model);
    for (int i = 0; i < contacts.count; i++) add_contact(arena, audit, &contacts.items[i]);
}

void cb_close_audit(cb_arena *arena, cb_audit *audit) {
    c2b_check_summary summary = {audit->faces->list.count, .free_edges = audit->model->repairs.free_edges,
                                 .tolerance = audit->model->tolerances.fit};
    int count = audit->findings.count;
    const cb_finding *unsorted = CB_COPY(arena, cb_finding, audit->findings.items, count);
    cb_ranked *order = CB_NEW(arena, cb_ranked, count);
    for (int i = 0; i < count; i++) {
        const c2b_finding *about = &unsorted[i].about;
        order[i] = (cb_ranked){-about->size, i};
        summary.faults += about->fault;
        summary.edges += !strcmp(about->kind, "edge");
        summary.max_gap = cb_max(summary.max_gap, about->gap);
        for (int k = 0; k < 2 && about->faces[k]; k++)
            summary.max_deviation = cb_max(summary.max_deviation, about->faces[k]->deviation);
    }
    summary.edges += summary.free_edges;
    cb_sort_ranked(order, count);
    int next[2] = {summary.faults, 0};
    for (int i = 0; i < count; i++) {
        const cb_finding *finding = &unsorted[order[i].index];
        audit->findings.items[next[finding->about.fault]++] = *finding;
    }
    audit->summary = summary;
}
