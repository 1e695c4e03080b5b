#include "formats/geometry/moving.h"

#include <stdint.h>

typedef struct moved {
    const void *original, *copy;
} moved;

typedef struct mover {
    cb_arena *arena, *scratch;
    cb_affine map;
    moved *slots; // a hash table that is never more than half full
    size_t size;
} mover;

static bool is_identity(cb_affine map) {
    cb_affine still = cb_affine_scaling(1);
    double turn = cb_distance(map.x, still.x) + cb_distance(map.y, still.y) + cb_distance(map.z, still.z);
    return turn == 0 && cb_length(map.origin) == 0;
}

// By Cramer's rule.
cb_affine cb_inverse(cb_affine map) {
    double factor = 1 / cb_affine_determinant(map);
    cb_vec3 a = cb_scale(cb_cross(map.y, map.z), factor), b = cb_scale(cb_cross(map.z, map.x), factor),
            c = cb_scale(cb_cross(map.x, map.y), factor);
    cb_affine inverse = {{a.x, b.x, c.x}, {a.y, b.y, c.y}, {a.z, b.z, c.z}, {0, 0, 0}};
    inverse.origin = cb_scale(cb_map_direction(inverse, map.origin), -1);
    return inverse;
}

static mover start_moving(cb_arena *arena, cb_affine map, size_t shapes) {
    cb_arena *scratch = cb_arena_child(arena);
    return (mover){arena, scratch, map, CB_NEW(scratch, moved, 2 * shapes + 1), 2 * shapes + 1};
}

static const void **copy_of(const mover *move, const void *original) {
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    size_t slot = (size_t)((uintptr_t)original * golden_ratio >> 32) % move->size;
    while (move->slots[slot].original && move->slots[slot].original != original) slot = (slot + 1) % move->size;
    move->slots[slot].original = original;
    return &move->slots[slot].copy;
}

static cb_trims move_trims(const mover *move, cb_trims trims) {
    cb_trims result = {CB_COPY(move->arena, cb_trim, trims.items, trims.count), trims.count, trims.count};
    for (int i = 0; i < trims.count; i++) {
        const void **copy = copy_of(move, trims.items[i].curve);
        if (!*copy) *copy = cb_curve_transform(move->arena, trims.items[i].curve, move->map);
        result.items[i].curve = *copy;
    }
    return result;
}

cb_trims cb_move_trims(cb_arena *arena, cb_trims trims, cb_affine map) {
    if (is_identity(map)) return trims;
    mover move = start_moving(arena, map, (size_t)trims.count);
    trims = move_trims(&move, trims);
    cb_arena_free(move.scratch);
    return trims;
}

// A mirror leaves the loops as they are in (u,v), but turns Su x Sv against the outside.
static void move_face(const mover *move, cb_face *face) {
    const void **copy = copy_of(move, face->surface);
    if (!*copy) *copy = cb_surface_transform(move->arena, face->surface, move->map);
    face->surface = *copy;
    face->reversed ^= cb_affine_determinant(move->map) < 0;
    face->loops.items = CB_COPY(move->arena, cb_loop, face->loops.items, face->loops.count);
    face->loops.capacity = face->loops.count;
    for (int i = 0; i < face->loops.count; i++)
        face->loops.items[i].space = move_trims(move, face->loops.items[i].space);
}

void cb_move_faces(cb_arena *arena, cb_face *faces, int count, cb_affine map) {
    if (is_identity(map)) return;
    size_t shapes = (size_t)count;
    for (int i = 0; i < count; i++)
        for (int k = 0; k < faces[i].loops.count; k++) shapes += (size_t)faces[i].loops.items[k].space.count;
    mover move = start_moving(arena, map, shapes);
    for (int i = 0; i < count; i++) move_face(&move, &faces[i]);
    cb_arena_free(move.scratch);
}

double cb_moving_cost(const cb_face *faces, int count, cb_affine map) {
    if (is_identity(map)) return 0;
    double points = 0;
    for (const cb_face *face = faces; face < faces + count; face++) {
        points += (double)face->surface->basis[0].count * face->surface->basis[1].count;
        for (int i = 0; i < face->loops.count; i++) {
            cb_trims trims = face->loops.items[i].space;
            for (int k = 0; k < trims.count; k++) points += trims.items[k].curve->basis.count;
        }
    }
    return points;
}
