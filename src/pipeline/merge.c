#include "pipeline/merge.h"

#include "formats/units.h"

#include <stdint.h>

typedef struct copy {
    const void *original, *scaled;
} copy;

// Scales each surface and curve once, however many faces use it.
typedef struct scaler {
    cb_arena *arena;
    cb_affine map;
    copy *copies; // a hash table that is never more than half full
    size_t size;
} scaler;

static scaler scaler_new(cb_arena *arena, cb_arena *scratch, const cb_faces *faces, double factor) {
    size_t uses = 0;
    for (int i = 0; i < faces->list.count; i++) {
        const cb_face *face = &faces->list.items[i];
        uses++;
        for (int k = 0; k < face->loops.count; k++) uses += (size_t)face->loops.items[k].space.count;
    }
    return (scaler){arena, cb_affine_scaling(factor), CB_NEW(scratch, copy, 2 * uses + 1), 2 * uses + 1};
}

static copy *find_copy(const scaler *scale, const void *original) {
    const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
    size_t slot = (size_t)((uintptr_t)original * golden_ratio >> 32) % scale->size;
    while (scale->copies[slot].original && scale->copies[slot].original != original) slot = (slot + 1) % scale->size;
    scale->copies[slot].original = original;
    return &scale->copies[slot];
}

static void scale_trims(const scaler *scale, cb_trims *trims) {
    trims->items = CB_COPY(scale->arena, cb_trim, trims->items, trims->count);
    trims->capacity = trims->count;
    for (int i = 0; i < trims->count; i++) {
        copy *curve = find_copy(scale, trims->items[i].curve);
        if (!curve->scaled) curve->scaled = cb_curve_transform(scale->arena, curve->original, scale->map);
        trims->items[i].curve = curve->scaled;
    }
}

// What lies in the (u,v) plane stays as it is.
static void scale_face(const scaler *scale, cb_face *face) {
    copy *surface = find_copy(scale, face->surface);
    if (!surface->scaled) surface->scaled = cb_surface_transform(scale->arena, face->surface, scale->map);
    face->surface = surface->scaled;
    face->loops.items = CB_COPY(scale->arena, cb_loop, face->loops.items, face->loops.count);
    face->loops.capacity = face->loops.count;
    for (int i = 0; i < face->loops.count; i++) scale_trims(scale, &face->loops.items[i].space);
}

static void append_file(cb_arena *arena, cb_faces *all, const cb_faces *file, bool one_of_several) {
    double factor = cb_unit_factor(file->unit, all->unit);
    cb_arena *scratch = cb_arena_child(arena);
    scaler scale = factor != 1 ? scaler_new(arena, scratch, file, factor) : (scaler){0};
    int offset = all->body_count, loose_body = one_of_several ? offset + file->body_count + 1 : 0;
    for (int i = 0; i < file->list.count; i++) {
        cb_face face = file->list.items[i];
        if (scale.size) scale_face(&scale, &face);
        face.body = face.body ? offset + face.body : loose_body;
        all->body_count = cb_max_int(all->body_count, face.body);
        all->list.items[all->list.count++] = face;
    }
    for (int i = 0; i < file->lost.count; i++) CB_PUSH(arena, all->lost, file->lost.items[i]);
    cb_arena_free(scratch);
}

const cb_faces *cb_merge_faces(cb_arena *arena, const cb_faces *files, int count, double unit) {
    cb_faces *all = CB_NEW(arena, cb_faces, 1);
    all->unit = unit;
    for (int i = 0; i < count; i++) all->list.capacity += files[i].list.count;
    all->list.items = CB_NEW(arena, cb_face, all->list.capacity);
    for (int i = 0; i < count; i++) append_file(arena, all, &files[i], count > 1);
    return all;
}
