#include "model/excerpt.h"

int cb_excerpt_end(const cb_model *model, int first, int least) {
    int end = first + cb_min_int(least, model->regions.count - first);
    for (int r = first; r < end; r++) {
        const cb_borders *borders = &model->regions.items[r].borders;
        for (int i = 0; i < borders->count; i++) {
            const cb_edge *edge = &model->edges.items[borders->items[i].edge];
            for (int k = 0; k < edge->use_count; k++) end = cb_max_int(end, edge->uses[k].region + 1);
        }
    }
    return end;
}

typedef struct extraction {
    cb_arena *arena;
    const cb_model *model;
    cb_model *part;
    int first;
    int *edges, *vertices, *shells; // by those of the model: their numbers in the part, plus one
} extraction;

static int take_vertex(const extraction *self, int vertex) {
    if (vertex < 0) return vertex;
    if (!self->vertices[vertex]) {
        CB_PUSH(self->arena, self->part->vertices, self->model->vertices.items[vertex]);
        self->vertices[vertex] = self->part->vertices.count;
    }
    return self->vertices[vertex] - 1;
}

static void take_edge(const extraction *self, int index) {
    cb_edge edge = self->model->edges.items[index];
    for (int i = 0; i < 2; i++) edge.vertices[i] = take_vertex(self, edge.vertices[i]);
    for (int i = 0; i < edge.use_count; i++) edge.uses[i].region -= self->first;
    CB_PUSH(self->arena, self->part->edges, edge);
    self->edges[index] = self->part->edges.count;
}

static void take_region(const extraction *self, cb_region region) {
    if (!self->shells[region.shell]) {
        CB_PUSH(self->arena, self->part->shells, self->model->shells.items[region.shell]);
        self->shells[region.shell] = self->part->shells.count;
    }
    region.shell = self->shells[region.shell] - 1;
    cb_borders *borders = &region.borders;
    borders->items = CB_COPY(self->arena, cb_border, borders->items, borders->count);
    borders->capacity = borders->count;
    for (int i = 0; i < borders->count; i++) borders->items[i].edge = self->edges[borders->items[i].edge] - 1;
    CB_PUSH(self->arena, self->part->regions, region);
}

const cb_model *cb_excerpt(cb_arena *arena, const cb_model *model, int first, int end) {
    cb_arena *scratch = cb_arena_child(arena);
    cb_model *part = CB_NEW(arena, cb_model, 1);
    part->tolerances = model->tolerances;
    extraction self = {arena,
                       model,
                       part,
                       first,
                       .edges = CB_NEW(scratch, int, model->edges.count),
                       .vertices = CB_NEW(scratch, int, model->vertices.count),
                       .shells = CB_NEW(scratch, int, model->shells.count)};
    for (int e = 0; e < model->edges.count; e++) {
        int region = model->edges.items[e].uses[0].region;
        if (region >= first && region < end) take_edge(&self, e);
    }
    for (int r = first; r < end; r++) take_region(&self, model->regions.items[r]);
    cb_arena_free(scratch);
    return part;
}
