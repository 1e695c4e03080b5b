// Each edge is sampled between all knots of the file's curves beside it, and the worst sample is then refined.
#include "trim/deviation.h"

#include "base/box_tree.h"
#include "base/parallel.h"
#include "base/sets.h"
#include "model/outline.h"
#include "trim/junction.h"
#include "trim/resew.h"

// A sewn edge is at most this many gaps from the curves that it came from: one gap across, and one for its vertices.
static const double SEWING_REACH = 2;
// At most this share of an edge is left out at each end, where sewing has bent it to its vertex.
static const double END_SHARE = 0.05;
enum { IN_SPACE, IN_PLANE, SPELLINGS };
enum { SAMPLES_PER_STEP = 4, LEAST_STEPS = 4, REFINEMENTS = 12, PROBES = 4 };

// A piece of one of the file's trimming curves.
typedef struct file_curve {
    cb_border border;
    cb_box box;
    int face, spelling;
} file_curve;

typedef struct surveyor {
    const cb_model *model;
    const cb_faces *faces;
    const bool *cut;
    cb_tolerances tolerances;
    CB_LIST(file_curve) curves;
    cb_ints *of_face[SPELLINGS];
    const cb_box_tree *tree;
    cb_deviation *found;
} surveyor;

// The faces with only one spelling of each loop. For IN_PLANE, only those with a loop that has both.
static cb_faces respell(cb_arena *arena, const cb_faces *faces, int spelling, cb_ints *origins) {
    cb_faces chosen = {0};
    for (int f = 0; f < faces->list.count; f++) {
        cb_face face = faces->list.items[f];
        face.loops.items = CB_COPY(arena, cb_loop, face.loops.items, face.loops.count);
        bool twice = false;
        for (cb_loop *loop = face.loops.items; loop < face.loops.items + face.loops.count; loop++) {
            if (!loop->space.count || !loop->plane.count) continue;
            *(spelling == IN_SPACE ? &loop->plane : &loop->space) = (cb_trims){0};
            twice = true;
        }
        if (spelling == IN_PLANE && !twice) continue;
        CB_PUSH(arena, chosen.list, face);
        CB_PUSH(arena, *origins, f);
    }
    return chosen;
}

// In halves, so that the search for a nearest point cannot stick at the wrong end of a closed curve.
static void add_halves(cb_arena *arena, surveyor *self, const cb_border *border, int face, int spelling) {
    const cb_station stops[3] = {cb_border_start(border), border->track[border->count / 2], cb_border_end(border)};
    for (int i = 0; i < 2 && stops[i].t != stops[i + 1].t; i++) {
        cb_border half = cb_border_part(arena, border, stops[i], stops[i + 1]);
        cb_box box = cb_box_widen(cb_border_box(&half), 2 * self->tolerances.track);
        CB_PUSH(arena, self->of_face[spelling][face], self->curves.count);
        CB_PUSH(arena, self->curves, (file_curve){half, box, face, spelling});
    }
}

static void trace_curves(cb_arena *arena, surveyor *self, int spelling, cb_faults *faults) {
    self->of_face[spelling] = CB_NEW(arena, cb_ints, self->faces->list.count);
    cb_ints origins = {0};
    cb_faces chosen = respell(arena, self->faces, spelling, &origins);
    int first_fault = faults->count, warnings = cb_warning_count(arena);
    cb_regions regions = cb_trace_faces(arena, &chosen, NULL, &self->tolerances, faults, &(cb_box){0});
    cb_warnings_truncate(arena, warnings);
    for (cb_fault *fault = faults->items + first_fault; fault < faults->items + faults->count; fault++)
        fault->face = &self->faces->list.items[origins.items[fault->face - chosen.list.items]];
    for (const cb_region *region = regions.items; region < regions.items + regions.count; region++)
        for (int i = 0; i < region->borders.count; i++)
            add_halves(arena, self, &region->borders.items[i], origins.items[region->face - chosen.list.items],
                       spelling);
}

typedef struct gauge {
    const surveyor *survey;
    const cb_edge *edge;
    cb_ints curves[2][SPELLINGS]; // those near the edge, by side
    cb_deviation found;
    double located; // the value at `found.at`, which mere rounding does not draw away from the middle
} gauge;

static int face_of_side(const gauge *self, int side) {
    return (int)(self->survey->model->regions.items[self->edge->uses[side].region].face -
                 self->survey->faces->list.items);
}

// There must be a curve.
static cb_vec3 nearest_on(const surveyor *survey, cb_ints curves, cb_vec3 point) {
    cb_vec3 nearest = point;
    double least = INFINITY, t;
    // The first round takes the few curves that are close, and spares the second most of the others.
    for (int i = 0; i < 2 * curves.count; i++) {
        const file_curve *curve = &survey->curves.items[curves.items[i % curves.count]];
        double bound = cb_box_distance(curve->box, point);
        if ((bound == 0) != (i < curves.count) || bound >= least) continue;
        double distance = cb_border_nearest(&curve->border, point, &t);
        if (distance < least) nearest = cb_curve_point(curve->border.curve, t);
        least = cb_min(least, distance);
    }
    return nearest;
}

// Where the side's face ends, next to the point: on its surface, and by its curves in (u,v) if it has any.
static cb_vec3 rim_near(const gauge *self, int side, cb_support support, cb_vec3 point) {
    const cb_ints *curves = self->curves[side];
    cb_vec3 on_curve = nearest_on(self->survey, curves[curves[IN_PLANE].count > 0], point);
    double height = cb_support_follow(&support, on_curve, &self->survey->tolerances);
    return cb_add_scaled(on_curve, support.normal, -height);
}

static double height_over(const gauge *self, const cb_support supports[2], cb_vec3 point) {
    double height = 0;
    for (int side = 0; side < self->edge->use_count; side++) {
        cb_support support = supports[side];
        height = cb_max(height, fabs(cb_support_follow(&support, point, &self->survey->tolerances)));
    }
    return height;
}

// The distance of the side's curves from the point. But with `supports` the point's place across the edge means
// nothing, so they are measured against those surfaces and against each other.
static double deviation_of_side(const gauge *self, int side, cb_vec3 point, const cb_support *supports) {
    double deviation = 0;
    for (int spelling = 0; spelling < SPELLINGS; spelling++) {
        if (!self->curves[side][spelling].count) continue;
        cb_vec3 nearest = nearest_on(self->survey, self->curves[side][spelling], point);
        bool second = spelling == IN_PLANE && self->curves[side][IN_SPACE].count;
        if (!supports || second) deviation = cb_max(deviation, cb_distance(nearest, point));
        if (!supports) continue;
        deviation = cb_max(deviation, height_over(self, supports, nearest));
        point = nearest;
    }
    return deviation;
}

// Notes what it finds at t, and returns the worst of that.
static double measure_at(gauge *self, double t) {
    const surveyor *survey = self->survey;
    cb_support supports[2];
    cb_supports_of_edge(survey->model, self->edge, t, supports);
    cb_vec3 sewn = cb_curve_point(self->edge->curve, t);
    cb_junction junction = cb_find_junction(sewn, supports, self->edge->use_count, &survey->tolerances);
    cb_deviation here = {.at = junction.sharp ? junction.point : sewn};
    if (!junction.sharp) cb_supports_of_edge(survey->model, self->edge, t, supports);
    for (int side = 0; side < self->edge->use_count; side++)
        here.of_side[side] = deviation_of_side(self, side, here.at, junction.sharp ? NULL : supports);
    if (self->edge->use_count == 2) {
        cb_vec3 first = rim_near(self, 0, supports[0], sewn);
        here.gap = cb_distance(first, rim_near(self, 1, supports[1], first));
    }
    cb_deviation *found = &self->found;
    if (!found->measured || cb_worst_deviation(&here) > self->located + survey->tolerances.solve) {
        self->located = cb_worst_deviation(&here);
        found->at = here.at;
        found->smooth = self->edge->use_count == 2 && !junction.sharp;
    }
    found->measured = true;
    found->gap = cb_max(found->gap, here.gap);
    for (int side = 0; side < 2; side++) found->of_side[side] = cb_max(found->of_side[side], here.of_side[side]);
    return cb_worst_deviation(&here);
}

static double reach_of(const surveyor *survey) {
    return SEWING_REACH * survey->tolerances.gap;
}

static void gather_curves(cb_arena *arena, gauge *self) {
    const surveyor *survey = self->survey;
    cb_ints near = {0};
    cb_box_tree_find(arena, survey->tree, cb_box_widen(cb_curve_box(self->edge->curve), reach_of(survey)), &near);
    for (int side = 0; side < self->edge->use_count; side++)
        for (int i = 0; i < near.count; i++) {
            const file_curve *curve = &survey->curves.items[near.items[i]];
            if (curve->face == face_of_side(self, side))
                CB_PUSH(arena, self->curves[side][curve->spelling], near.items[i]);
        }
    // The spelling that was not sewn may be anywhere.
    for (int side = 0; side < self->edge->use_count; side++)
        for (int spelling = 0; spelling < SPELLINGS; spelling++)
            if (!self->curves[side][spelling].count)
                self->curves[side][spelling] = survey->of_face[spelling][face_of_side(self, side)];
}

static bool is_in_file(const gauge *self) {
    const surveyor *survey = self->survey;
    const cb_edge *edge = self->edge;
    if (edge->use_count == 2 && face_of_side(self, 0) == face_of_side(self, 1) && edge->gap <= survey->tolerances.point)
        return false;
    for (int side = 0; side < edge->use_count; side++) {
        const cb_ints *curves = self->curves[side];
        if (!curves[IN_SPACE].count && !curves[IN_PLANE].count) return false;
        bool doubtful = edge->use_count == 1 || (survey->cut && survey->cut[face_of_side(self, side)]);
        for (int i = 0; i < PROBES && doubtful; i++) {
            cb_vec3 point = cb_curve_point(edge->curve, cb_curve_end(edge->curve) * (i + 0.5) / PROBES);
            bool near = false;
            for (int spelling = 0; spelling < SPELLINGS; spelling++)
                near |= curves[spelling].count &&
                        cb_distance(nearest_on(survey, curves[spelling], point), point) <= reach_of(survey);
            if (!near) return false;
        }
    }
    return true;
}

// Rising parameters of the edge, with one beside each station of the file's curves.
static cb_doubles list_stops(cb_arena *arena, const gauge *self) {
    const surveyor *survey = self->survey;
    const cb_border *own = cb_used_border(survey->model, self->edge->uses[0]);
    double length = cb_curve_end(own->curve), margin = cb_min(survey->tolerances.gap, END_SHARE * length), t;
    cb_box box = cb_box_widen(cb_curve_box(own->curve), reach_of(survey));
    cb_doubles stops = {0};
    for (int i = 0; i <= LEAST_STEPS; i++)
        CB_PUSH(arena, stops, cb_mix(margin, length - margin, (double)i / LEAST_STEPS));
    for (int list = 0; list < 2 * SPELLINGS; list++) {
        cb_ints curves = self->curves[list / SPELLINGS][list % SPELLINGS];
        for (int k = 0; k < curves.count; k++) {
            const cb_border *border = &survey->curves.items[curves.items[k]].border;
            for (const cb_station *station = border->track; station < border->track + border->count; station++)
                if (cb_box_distance(box, station->point) == 0 &&
                    cb_border_nearest(own, station->point, &t) <= reach_of(survey) && t > margin && t < length - margin)
                    CB_PUSH(arena, stops, t);
        }
    }
    stops.count = cb_sort_distinct(stops.items, stops.count, cb_min(survey->tolerances.fit, margin));
    return stops;
}

static void search_edge(gauge *self, cb_doubles stops) {
    double first = stops.items[0], last = stops.items[stops.count - 1];
    double best = (first + last) / 2, worst = measure_at(self, best), stride = 0;
    for (int i = 1; i < stops.count; i++) {
        double step = (stops.items[i] - stops.items[i - 1]) / SAMPLES_PER_STEP;
        for (int k = i > 1; k <= SAMPLES_PER_STEP; k++) {
            double t = stops.items[i - 1] + k * step, value = measure_at(self, t);
            if (value < worst) continue;
            worst = value;
            best = t;
            stride = step;
        }
    }
    for (int round = 0; round < 2 * REFINEMENTS && worst > self->survey->tolerances.curve; round++) {
        stride *= round % 2 ? -1 : 0.5;
        double t = cb_clamp(best + stride, first, last), value = measure_at(self, t);
        if (value > worst) best = t;
        worst = cb_max(worst, value);
    }
}

static void measure_edge(cb_arena *arena, int index, void *data) {
    const surveyor *survey = data;
    gauge self = {survey, .edge = &survey->model->edges.items[index]};
    if (self.edge->use_count > 2) return; // imprinted
    cb_arena *scratch = cb_arena_child(arena);
    gather_curves(scratch, &self);
    if (is_in_file(&self)) search_edge(&self, list_stops(scratch, &self));
    survey->found[index] = self.found;
    cb_arena_free(scratch);
}

const cb_deviation *cb_measure_edges(cb_arena *arena, const cb_model *model, const cb_faces *faces, const bool *cut,
                                     cb_faults *faults) {
    surveyor self = {model, faces, cut, cb_sharpen(model->tolerances),
                     .found = CB_NEW(arena, cb_deviation, model->edges.count)};
    for (int spelling = 0; spelling < SPELLINGS; spelling++) trace_curves(arena, &self, spelling, faults);
    cb_box *boxes = CB_NEW(arena, cb_box, self.curves.count);
    for (int i = 0; i < self.curves.count; i++) boxes[i] = self.curves.items[i].box;
    self.tree = cb_box_tree_new(arena, boxes, self.curves.count);
    cb_parallel(arena, model->edges.count, measure_edge, &self);
    return self.found;
}
