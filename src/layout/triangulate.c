// A periodic polygon is laid down three times. The triangles of the middle period are then joined to each other.
#include "layout/triangulate.h"

typedef struct cover {
    const cb_polygon *polygon;
    int copies, period; // the period is on the grid
    cb_delaunay mesh;
} cover;

static cover lay_down(cb_arena *arena, const cb_polygon *polygon) {
    cover self = {.polygon = polygon, .copies = polygon->period > 0 ? 3 : 1};
    cb_box box = cb_box_empty();
    for (int i = 0; i < polygon->point_count; i++) box = cb_box_add(box, cb_lift(polygon->points[i]));
    cb_vec2 centre = cb_flat(cb_box_centre(box));
    double scale = CB_GRID_REACH / (cb_box_diagonal(box) + 3 * polygon->period);
    self.period = (int)lround(scale * polygon->period);
    cb_grid_point *points = CB_NEW(arena, cb_grid_point, self.copies * polygon->point_count);
    for (int i = 0; i < self.copies * polygon->point_count; i++) {
        int point = i % polygon->point_count, turns = i / polygon->point_count - self.copies / 2;
        cb_vec2 at = cb_scale2(cb_sub2(polygon->points[point], centre), scale);
        points[i] = (cb_grid_point){(int)lround(at.x) + turns * self.period, (int)lround(at.y), point};
    }
    self.mesh = cb_delaunay_new(arena, points, self.copies * polygon->point_count);
    return self;
}

static int fix_chords(cb_arena *arena, cover *self) {
    int count = self->polygon->point_count;
    for (int i = 0; i < self->polygon->chord_count; i++) {
        cb_chord chord = self->polygon->chords[i];
        for (int copy = cb_max_int(0, -chord.turns); copy < self->copies && copy + chord.turns < self->copies; copy++)
            if (!cb_delaunay_fix(arena, &self->mesh, chord.from + copy * count,
                                 chord.to + (copy + chord.turns) * count))
                return i;
    }
    return -1;
}

// The copy of a half-edge whose triangle has its centroid in the middle period, or -1.
static int in_middle(const cover *self, int edge) {
    if (edge < 0) return -1;
    int corners[3], count = self->polygon->point_count;
    double sum = 0;
    for (int i = 0; i < 3; i++, edge = cb_next_edge(edge)) {
        corners[i] = self->mesh.edges[edge].origin;
        if (corners[i] >= self->mesh.point_count) return -1;
        sum += self->mesh.points[corners[i]].x;
    }
    int turns = self->copies == 1 ? 0 : (int)floor(sum / (3.0 * self->period) + 0.5);
    if (turns == 0) return edge;
    for (int i = 0; i < 3; i++) {
        corners[i] -= turns * count;
        if (corners[i] < 0 || corners[i] >= self->mesh.point_count) return -1;
    }
    edge = cb_delaunay_find(&self->mesh, corners[0], corners[1]);
    return edge >= 0 && self->mesh.edges[cb_previous_edge(edge)].origin == corners[2] ? edge : -1;
}

typedef struct filling {
    cb_ints edges; // for each side
    int *side_of;  // for each half-edge, plus one
    int *chord_of; // likewise
} filling;

static void take_triangle(cb_arena *arena, filling *fill, int edge) {
    for (int i = 0; i < 3 && !fill->side_of[edge]; i++, edge = cb_next_edge(edge)) {
        CB_PUSH(arena, fill->edges, edge);
        fill->side_of[edge] = fill->edges.count;
    }
}

// Floods from the left of each chord in turn, so that a leak is blamed on a chord near it.
static int flood(cb_arena *arena, const cover *self, filling *fill) {
    int count = self->polygon->point_count, middle = self->copies / 2;
    int *starts = CB_NEW(arena, int, self->polygon->chord_count);
    for (int i = 0; i < self->polygon->chord_count; i++) {
        cb_chord chord = self->polygon->chords[i];
        if (chord.turns < -middle || chord.turns > middle) return i;
        starts[i] = in_middle(self, cb_delaunay_find(&self->mesh, chord.from + middle * count,
                                                     chord.to + (middle + chord.turns) * count));
        if (starts[i] < 0 || fill->chord_of[starts[i]]) return i;
        fill->chord_of[starts[i]] = i + 1;
    }
    for (int i = 0, done = 0; i < self->polygon->chord_count; i++)
        for (take_triangle(arena, fill, starts[i]); done < fill->edges.count; done++) {
            int edge = fill->edges.items[done];
            if (fill->chord_of[edge]) continue;
            int twin = in_middle(self, self->mesh.edges[edge].twin);
            if (twin < 0 || self->mesh.edges[edge].fixed) return i;
            take_triangle(arena, fill, twin);
        }
    return -1;
}

int cb_triangulate(cb_arena *arena, const cb_polygon *polygon, cb_triangle_sides *sides) {
    cb_arena *scratch = cb_arena_child(arena);
    cover self = lay_down(scratch, polygon);
    int culprit = fix_chords(scratch, &self), count = polygon->point_count;
    filling fill = {.side_of = CB_NEW(scratch, int, self.mesh.edge_count),
                    .chord_of = CB_NEW(scratch, int, self.mesh.edge_count)};
    if (culprit < 0) culprit = flood(scratch, &self, &fill);
    *sides = (cb_triangle_sides){0};
    for (int i = 0; culprit < 0 && i < fill.edges.count; i++) {
        int edge = fill.edges.items[i], chord = fill.chord_of[edge] - 1;
        int from = self.mesh.edges[edge].origin, to = self.mesh.edges[cb_next_edge(edge)].origin;
        int twin = chord < 0 ? fill.side_of[in_middle(&self, self.mesh.edges[edge].twin)] - 1 : -1;
        CB_PUSH(arena, *sides, (cb_triangle_side){{from % count, to % count, to / count - from / count}, twin, chord});
    }
    cb_arena_free(scratch);
    return culprit;
}
