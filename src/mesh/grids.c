// A grid of quadrilaterals on each subsurface. All sides of a strip are divided at the same parameters.
#include "base/parallel.h"
#include "mesh/mesh.h"

#include <limits.h>

static const double DEFAULT_SIZE = 1.0 / 40; // of the diagonal
// An edge may be this much too long before one more is added.
static const double SLACK = 0.1;
enum { DEFAULT_PER_CIRCLE = 16, STEPS = 32, LINES = 3 };

typedef struct gridding {
    const cb_layout *layout;
    double size, turn;     // the most for one edge
    cb_doubles *divisions; // by strip, from 0 to 1
    int *first_nodes;      // by side, and then by subsurface: the first of its inner nodes
    int *first_elements;   // by subsurface
    cb_mesh *mesh;
} gridding;

// Raises the edges needed in each step along the strip to what some lines across this subsurface need.
static void add_demand(cb_arena *arena, const gridding *self, int user, double *demand) {
    const cb_subsurface *subsurface = &self->layout->subsurfaces.items[user / 4];
    const cb_chart *chart = cb_subsurface_chart(self->layout, subsurface);
    int axis = user % 4 < CB_V_LOW;
    bool flipped =
        subsurface->against[user % 4] != self->layout->sides.items[subsurface->sides[user % 4]].against_strip;
    double along[STEPS + 1];
    for (int i = 0; i <= STEPS; i++) along[i] = (double)(flipped ? STEPS - i : i) / STEPS;
    for (int line = 0; line < LINES; line++) {
        double across = (double)line / (LINES - 1), turns[STEPS + 1] = {0};
        cb_vec2 places[STEPS + 1];
        cb_vec3 points[STEPS + 1];
        cb_subsurface_grid(arena, subsurface, axis ? &across : along, axis ? 1 : STEPS + 1, axis ? along : &across,
                           axis ? STEPS + 1 : 1, places);
        for (int i = 0; i <= STEPS; i++) points[i] = cb_chart_point(chart, places[i]);
        for (int i = 1; i < STEPS; i++)
            turns[i] = cb_angle(cb_sub(points[i], points[i - 1]), cb_sub(points[i + 1], points[i]));
        turns[0] = turns[1];
        turns[STEPS] = turns[STEPS - 1];
        for (int i = 0; i < STEPS; i++)
            demand[i] = cb_max(demand[i], cb_max(cb_distance(points[i], points[i + 1]) / self->size,
                                                 (turns[i] + turns[i + 1]) / (2 * self->turn)));
    }
}

static void divide_strip(cb_arena *arena, int index, void *data) {
    const gridding *self = data;
    const cb_strip *strip = &self->layout->strips.items[index];
    cb_arena *scratch = cb_arena_child(arena);
    double demand[STEPS] = {0}, total = 0;
    for (int k = 0; k < 2 * strip->sides.count; k++) {
        int user = self->layout->sides.items[strip->sides.items[k / 2]].users[k % 2];
        if (user >= 0 && user % 2 == 0) add_demand(scratch, self, user, demand);
    }
    cb_arena_free(scratch);
    for (int i = 0; i < STEPS; i++) {
        if (strip->symmetric) demand[i] = cb_max(demand[i], demand[STEPS - 1 - i]);
        total += demand[i];
    }
    if (total > INT_MAX / 8) cb_fail(arena, C2B_ERROR_USAGE, "--size asks for too many elements");
    int count = cb_max_int(1, (int)ceil(total - SLACK));
    double *t = CB_NEW(arena, double, count + 1), passed = 0;
    for (int k = 1, i = 0; k < count; k++) {
        while (passed + demand[i] < total * k / count) passed += demand[i++];
        t[k] = (i + (total * k / count - passed) / demand[i]) / STEPS;
    }
    t[count] = 1;
    self->divisions[index] = (cb_doubles){t, count + 1, count + 1};
}

static double *side_divisions(cb_arena *arena, const gridding *self, int side, bool against, int *count) {
    cb_doubles given = self->divisions[self->layout->sides.items[side].strip];
    against = against != self->layout->sides.items[side].against_strip;
    double *t = CB_NEW(arena, double, given.count);
    for (int i = 0; i < given.count; i++) t[i] = against ? 1 - given.items[given.count - 1 - i] : given.items[i];
    *count = given.count;
    return t;
}

static void fill_side(cb_arena *arena, int index, void *data) {
    const gridding *self = data;
    int count;
    const double *t = side_divisions(arena, self, index, false, &count);
    cb_side_points(self->layout, &self->layout->sides.items[index], t + 1, count - 2,
                   self->mesh->nodes + self->first_nodes[index]);
}

static void fill_subsurface(cb_arena *arena, int index, void *data) {
    const gridding *self = data;
    const cb_subsurface *subsurface = &self->layout->subsurfaces.items[index];
    cb_arena *scratch = cb_arena_child(arena);
    int sizes[2];
    const double *u =
        side_divisions(scratch, self, subsurface->sides[CB_V_LOW], subsurface->against[CB_V_LOW], &sizes[0]);
    const double *v =
        side_divisions(scratch, self, subsurface->sides[CB_U_LOW], subsurface->against[CB_U_LOW], &sizes[1]);
    int count = sizes[0] * sizes[1], *nodes = CB_NEW(scratch, int, count);
    cb_vec2 *places = CB_NEW(scratch, cb_vec2, count);
    cb_vec3 *gaps = CB_NEW(scratch, cb_vec3, count);
    cb_subsurface_grid(scratch, subsurface, u, sizes[0], v, sizes[1], places);
    const cb_chart *chart = cb_subsurface_chart(self->layout, subsurface);
    for (int place = 0; place < 4; place++)
        for (int axis = place < CB_V_LOW, last = sizes[axis] - 1, i = 0; i <= last; i++) {
            int side = subsurface->sides[place], k = subsurface->against[place] ? last - i : i,
                across = place % 2 * (sizes[!axis] - 1);
            int at = axis ? across + i * sizes[0] : i + across * sizes[0];
            nodes[at] = k % last ? self->first_nodes[side] + k - 1 : self->layout->sides.items[side].corners[k / last];
            gaps[at] = cb_sub(self->mesh->nodes[nodes[at]], cb_chart_point(chart, places[at]));
        }
    cb_blend_rim(u, sizes[0], v, sizes[1], gaps);
    int next = self->first_nodes[self->layout->sides.count + index];
    cb_element *element = self->mesh->elements + self->first_elements[index];
    for (int j = 1; j < sizes[1]; j++)
        for (int i = 1, at = 1 + j * sizes[0]; i < sizes[0]; i++, at++) {
            if (i + 1 < sizes[0] && j + 1 < sizes[1]) {
                nodes[at] = next++;
                self->mesh->nodes[nodes[at]] = cb_add(cb_chart_point(chart, places[at]), gaps[at]);
            }
            *element++ =
                (cb_element){{nodes[at - sizes[0] - 1], nodes[at - sizes[0]], nodes[at], nodes[at - 1]}, index};
        }
    cb_arena_free(scratch);
}

static bool is_convex(const cb_mesh *mesh, const cb_element *element) {
    cb_vec3 corners[4];
    for (int i = 0; i < 4; i++) corners[i] = mesh->nodes[element->nodes[i]];
    cb_vec3 normal = cb_cross(cb_sub(corners[2], corners[0]), cb_sub(corners[3], corners[1]));
    for (int i = 0; i < 4; i++)
        if (!(cb_dot(cb_cross(cb_sub(corners[(i + 1) % 4], corners[i]), cb_sub(corners[(i + 3) % 4], corners[i])),
                     normal) > 0))
            return false;
    return true;
}

static void number_parts(cb_arena *arena, gridding *self) {
    const cb_layout *layout = self->layout;
    double nodes = layout->corners.count, elements = 0;
    for (int i = 0; i < layout->sides.count + layout->subsurfaces.count; i++) {
        self->first_nodes[i] = (int)nodes;
        if (i < layout->sides.count) {
            nodes += self->divisions[layout->sides.items[i].strip].count - 2;
        } else {
            const int *sides = layout->subsurfaces.items[i - layout->sides.count].sides;
            double across = self->divisions[layout->sides.items[sides[CB_U_LOW]].strip].count - 1;
            double along = self->divisions[layout->sides.items[sides[CB_V_LOW]].strip].count - 1;
            self->first_elements[i - layout->sides.count] = (int)elements;
            nodes += (across - 1) * (along - 1);
            elements += across * along;
        }
        if (cb_max(nodes, elements) > INT_MAX / 8) cb_fail(arena, C2B_ERROR_USAGE, "--size asks for too many elements");
    }
    *self->mesh = (cb_mesh){layout, CB_NEW(arena, cb_vec3, nodes), CB_NEW(arena, cb_element, elements), (int)nodes,
                            (int)elements};
}

const cb_mesh *cb_mesh_quadrilaterals(cb_arena *arena, const cb_layout *layout, const cb_mesh_options *options,
                                      cb_faults *faults) {
    gridding self = {layout,
                     options->size > 0 ? options->size : DEFAULT_SIZE * layout->model->tolerances.diagonal,
                     2 * CB_PI / (options->per_circle ? options->per_circle : DEFAULT_PER_CIRCLE),
                     CB_NEW(arena, cb_doubles, layout->strips.count),
                     CB_NEW(arena, int, layout->sides.count + layout->subsurfaces.count),
                     CB_NEW(arena, int, layout->subsurfaces.count),
                     CB_NEW(arena, cb_mesh, 1)};
    cb_parallel(arena, layout->strips.count, divide_strip, &self);
    number_parts(arena, &self);
    for (int i = 0; i < layout->corners.count; i++) self.mesh->nodes[i] = layout->corners.items[i];
    cb_parallel(arena, layout->sides.count, fill_side, &self);
    cb_parallel(arena, layout->subsurfaces.count, fill_subsurface, &self);
    for (int i = 0; i < self.mesh->element_count; i++) {
        const cb_element *element = &self.mesh->elements[i];
        if (is_convex(self.mesh, element)) continue;
        CB_PUSH(arena, *faults,
                (cb_fault){cb_subsurface_chart(layout, &layout->subsurfaces.items[element->subsurface])->region->face,
                           self.mesh->nodes[element->nodes[0]], "an element is not convex; try a smaller --size"});
        return NULL;
    }
    return self.mesh;
}
