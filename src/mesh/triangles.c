#include "mesh/triangles.h"

typedef struct outline {
    cb_vec2 *points;
    cb_chord *chords;
    int point_count, chord_count;
    int *nodes, *middles; // by point, and by chord
    int *point_of;        // by node, from 1
} outline;

static int point_of(outline *self, cb_piece *piece, int node) {
    const cb_chart *chart = &piece->sheet->chart;
    cb_vec2 *at = &piece->nodes.items[node].at;
    if (!self->point_of[node]) {
        *at = cb_turned(chart, *at, cb_turns_between(chart, *at, (cb_vec2){chart->period / 2, 0}));
        self->points[self->point_count] = *at;
        self->nodes[self->point_count++] = node;
        self->point_of[node] = self->point_count;
    }
    return self->point_of[node] - 1;
}

static void add_chords(outline *self, const cb_mesh_job *job, cb_piece *piece, int index) {
    const cb_chart *chart = &piece->sheet->chart;
    const cb_trace *trace = &piece->sheet->traces[index];
    cb_doubles stops = job->stops[trace->edge];
    for (int stride = cb_stride(job), k = 0; k + stride < stops.count; k += stride) {
        int points[2], turns[2] = {0, 0}, way = trace->forward ? 1 : -1, first = trace->forward ? k : k + stride;
        for (int end = 0; end < 2; end++) {
            int stop = first + end * way * stride;
            points[end] = point_of(self, piece, piece->rims[index][stop]);
            if (chart->period > 0)
                turns[end] = cb_turns_between(chart, self->points[points[end]],
                                              cb_flat(cb_curve_point(trace->curve, stops.items[stop])));
        }
        self->chords[self->chord_count] = (cb_chord){points[0], points[1], turns[1] - turns[0]};
        self->middles[self->chord_count++] = piece->rims[index][first + way];
    }
}

// A chord that passes too much of the period cannot be told from one that goes the other way round.
static int find_unfit_chord(const outline *self, double period) {
    for (int i = 0; i < self->chord_count; i++) {
        cb_chord chord = self->chords[i];
        double width = self->points[chord.to].x + chord.turns * period - self->points[chord.from].x;
        if (chord.from == chord.to || (period > 0 && 5 * fabs(width) > 2 * period)) return i;
    }
    return -1;
}

bool cb_triangulate_rim(cb_arena *arena, const cb_mesh_job *job, cb_piece *piece, cb_triangles *mesh, int culprit[2]) {
    int most = piece->nodes.count + piece->sheet->trace_count;
    outline self = {CB_NEW(arena, cb_vec2, most), CB_NEW(arena, cb_chord, most), .nodes = CB_NEW(arena, int, most),
                    CB_NEW(arena, int, most), CB_NEW(arena, int, most)};
    for (int i = 0; i < piece->sheet->trace_count; i++) add_chords(&self, job, piece, i);
    for (int i = piece->rim_count; i < piece->fixed_count; i++) point_of(&self, piece, i);
    cb_polygon polygon = {self.points, self.chords, self.point_count, self.chord_count, piece->sheet->chart.period};
    cb_triangle_sides sides = {0};
    int chord = find_unfit_chord(&self, polygon.period);
    if (chord < 0) chord = cb_triangulate(arena, &polygon, &sides);
    if (chord >= 0) {
        culprit[0] = self.nodes[self.chords[chord].from];
        culprit[1] = self.nodes[self.chords[chord].to];
        return false;
    }
    int room = cb_max_int(sides.count, 6 * piece->nodes.capacity / (cb_stride(job) * cb_stride(job)));
    *mesh = (cb_triangles){arena, piece, .sides = {CB_NEW(arena, cb_triangle_side, room), sides.count, room}};
    for (int i = 0; i < piece->nodes.count; i++) CB_PUSH(arena, mesh->leaving, -1);
    for (int i = 0; i < sides.count; i++) {
        cb_triangle_side side = sides.items[i];
        side.line.from = self.nodes[side.line.from];
        side.line.to = self.nodes[side.line.to];
        if (side.chord >= 0) side.chord = self.middles[side.chord];
        mesh->sides.items[i] = side;
        mesh->leaving.items[side.line.from] = i;
    }
    return true;
}

int cb_first_side(const cb_triangles *mesh, int node) {
    int start = mesh->leaving.items[node], side = start;
    if (node >= mesh->piece->rim_count || start < 0) return start;
    while (cb_side_twin(mesh, side) >= 0) {
        side = cb_next_edge(cb_side_twin(mesh, side));
        if (side == start) break;
    }
    return side;
}

static void put(cb_triangles *mesh, int slot, cb_triangle_side side) {
    mesh->sides.items[slot] = side;
    mesh->leaving.items[side.line.from] = slot;
    if (side.twin >= 0) mesh->sides.items[side.twin].twin = slot;
}

static void put_pair(cb_triangles *mesh, int slot, int twin, cb_chord line) {
    put(mesh, slot, (cb_triangle_side){line, twin, -1});
    put(mesh, twin, (cb_triangle_side){{line.to, line.from, -line.turns}, slot, -1});
}

// Moves sides to other slots. Some may be each other's twins.
static void move_sides(cb_triangles *mesh, const int *from, const int *to, int count) {
    cb_triangle_side moved[4];
    for (int i = 0; i < count; i++) {
        moved[i] = mesh->sides.items[from[i]];
        for (int k = 0; k < count; k++)
            if (mesh->sides.items[from[i]].twin == from[k]) moved[i].twin = to[k];
    }
    for (int i = 0; i < count; i++) put(mesh, to[i], moved[i]);
}

void cb_flip_side(cb_triangles *mesh, int side) {
    int twin = cb_side_twin(mesh, side);
    int slots[5] = {cb_next_edge(side), cb_previous_edge(side), cb_next_edge(twin), cb_previous_edge(twin),
                    cb_next_edge(side)};
    cb_chord first = mesh->sides.items[slots[3]].line, second = mesh->sides.items[slots[0]].line;
    move_sides(mesh, slots + 1, slots, 4);
    put_pair(mesh, side, twin, (cb_chord){first.from, second.to, first.turns + second.turns});
}

void cb_split_triangle(cb_triangles *mesh, int side, cb_mesh_node node, int outer[3]) {
    int added = mesh->piece->nodes.count, first = mesh->sides.count;
    CB_PUSH(mesh->arena, mesh->piece->nodes, node);
    CB_PUSH(mesh->arena, mesh->leaving, -1);
    for (int i = 0; i < 6; i++) CB_PUSH(mesh->arena, mesh->sides, (cb_triangle_side){.twin = -1});
    outer[0] = side;
    outer[1] = first;
    outer[2] = first + 3;
    move_sides(mesh, (int[]){cb_next_edge(side), cb_previous_edge(side)}, outer + 1, 2);
    for (int i = 0, turns = 0; i < 3; turns += mesh->sides.items[outer[i++]].line.turns)
        put_pair(mesh, cb_previous_edge(outer[i]), cb_next_edge(outer[(i + 2) % 3]),
                 (cb_chord){added, cb_side_from(mesh, outer[i]), turns});
}

// Gives the sides at a free node another end, which lies `turns` further round.
static void hand_over(cb_triangles *mesh, int node, int heir, int turns) {
    int first = mesh->leaving.items[node], side = first;
    do {
        cb_chord *out = &mesh->sides.items[side].line, *in = &mesh->sides.items[cb_previous_edge(side)].line;
        *out = (cb_chord){heir, out->to, out->turns - turns};
        *in = (cb_chord){in->from, heir, in->turns + turns};
        side = cb_side_after(mesh, side);
    } while (side != first);
}

static void drop_triangle(cb_triangles *mesh, int triangle) {
    int first = 3 * triangle, last = mesh->sides.count -= 3;
    if (first < last) move_sides(mesh, (int[]){last, last + 1, last + 2}, (int[]){first, first + 1, first + 2}, 3);
}

void cb_collapse_side(cb_triangles *mesh, int side) {
    int node = cb_side_from(mesh, side), twin = cb_side_twin(mesh, side), last = mesh->piece->nodes.count - 1;
    hand_over(mesh, node, cb_side_to(mesh, side), mesh->sides.items[side].line.turns);
    // The far side of each lost triangle may be on the rim, and so it is the one to be kept.
    int kept[2] = {cb_next_edge(side), cb_previous_edge(twin)};
    int slots[2] = {cb_side_twin(mesh, cb_previous_edge(side)), cb_side_twin(mesh, cb_next_edge(twin))};
    for (int i = 0; i < 2; i++) {
        put(mesh, slots[i], mesh->sides.items[kept[i]]);
        mesh->leaving.items[cb_side_to(mesh, slots[i])] = cb_next_edge(slots[i]);
    }
    drop_triangle(mesh, cb_max_int(side, twin) / 3);
    drop_triangle(mesh, cb_min_int(side, twin) / 3);
    if (node < last) {
        hand_over(mesh, last, node, 0);
        mesh->piece->nodes.items[node] = mesh->piece->nodes.items[last];
        mesh->leaving.items[node] = mesh->leaving.items[last];
    }
    mesh->leaving.count = mesh->piece->nodes.count = last;
}

void cb_list_elements(const cb_triangles *mesh, const bool *joined) {
    cb_piece *piece = mesh->piece;
    if (piece->elements.capacity < mesh->sides.count / 3) {
        piece->elements.capacity = mesh->sides.count / 3;
        piece->elements.items = CB_NEW(mesh->arena, cb_element, piece->elements.capacity);
    }
    piece->elements.count = 0;
    for (int first = 0; first < mesh->sides.count; first += 3) {
        int side = !joined || joined[first] ? first : joined[first + 1] ? first + 1 : first + 2;
        int twin = joined && joined[side] ? cb_side_twin(mesh, side) : -1;
        if (twin > side) continue;
        piece->elements.items[piece->elements.count++] =
            (cb_element){{cb_side_to(mesh, side), cb_side_apex(mesh, side), cb_side_from(mesh, side),
                          twin < 0 ? -1 : cb_side_apex(mesh, twin)}};
    }
}
