#include "formats/step/placing.h"

#include <stdint.h>

typedef struct moved {
    const void *original, *copy;
} moved;

// A hash table with room for every curve and surface of the body.
typedef struct mover {
    cb_arena *arena;
    cb_affine map;
    moved *slots;
    size_t size;
} mover;

static const void **copy_of(const mover *move, const void *original) {
    size_t slot = (size_t)(((uint64_t)(uintptr_t)original * 0x9E3779B97F4A7C15U) >> 32) % move->size;
    while (move->slots[slot].original && move->slots[slot].original != original) slot = (slot + 1) % move->size;
    move->slots[slot].original = original;
    return &move->slots[slot].copy;
}

static cb_trims move_trims(const mover *move, cb_trims trims) {
    trims.items = CB_COPY(move->arena, cb_trim, trims.items, trims.count);
    trims.capacity = trims.count;
    for (int i = 0; i < trims.count; i++) {
        const void **copy = copy_of(move, trims.items[i].curve);
        if (!*copy) *copy = cb_curve_transform(move->arena, trims.items[i].curve, move->map);
        trims.items[i].curve = *copy;
    }
    return trims;
}

// A mirror leaves the loops as they are in (u,v), but turns Su x Sv against the outside.
static void move_face(const mover *move, cb_face *face) {
    const void **copy = copy_of(move, face->surface);
    if (!*copy) *copy = cb_surface_transform(move->arena, face->surface, move->map);
    face->surface = *copy;
    face->reversed ^= cb_affine_determinant(move->map) < 0;
    if (!face->loops.count) return;
    face->loops.items = CB_COPY(move->arena, cb_loop, face->loops.items, face->loops.count);
    face->loops.capacity = face->loops.count;
    for (int i = 0; i < face->loops.count; i++)
        face->loops.items[i].space = move_trims(move, face->loops.items[i].space);
}

static bool is_identity(cb_affine map) {
    cb_affine still = cb_affine_scaling(1);
    return cb_distance(map.x, still.x) + cb_distance(map.y, still.y) + cb_distance(map.z, still.z) +
               cb_length(map.origin) ==
           0;
}

static size_t count_shapes(const cb_step_body *body) {
    size_t count = (size_t)body->faces.count;
    for (int i = 0; i < body->faces.count; i++)
        for (int k = 0; k < body->faces.items[i].loops.count; k++)
            count += (size_t)body->faces.items[i].loops.items[k].space.count;
    return count;
}

void cb_step_place_body(cb_arena *arena, const cb_step_body *body, cb_affine map, cb_faces *result) {
    mover move = {arena, cb_affine_compose(map, body->map), NULL, 2 * count_shapes(body)};
    cb_arena *scratch = is_identity(move.map) ? NULL : cb_arena_child(arena);
    if (scratch) move.slots = CB_NEW(scratch, moved, move.size);
    result->body_count++;
    for (int i = 0; i < body->faces.count; i++) {
        cb_face face = body->faces.items[i];
        face.body = result->body_count;
        if (scratch) move_face(&move, &face);
        CB_PUSH(arena, result->list, face);
    }
    cb_arena_free(scratch);
}
