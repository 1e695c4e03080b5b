#include "pipeline/merge.h"

#include "formats/geometry/moving.h"
#include "formats/units.h"

static void append_file(cb_arena *arena, cb_faces *all, const cb_faces *file, bool one_of_several) {
    cb_face *first = all->list.items + all->list.count;
    int offset = all->body_count, loose_body = one_of_several ? offset + file->body_count + 1 : 0;
    for (int i = 0; i < file->list.count; i++) {
        cb_face face = file->list.items[i];
        face.body = face.body ? offset + face.body : loose_body;
        all->body_count = cb_max_int(all->body_count, face.body);
        all->list.items[all->list.count++] = face;
    }
    for (int i = 0; i < file->lost.count; i++) CB_PUSH(arena, all->lost, file->lost.items[i]);
    cb_move_faces(arena, first, file->list.count, cb_affine_scaling(cb_unit_factor(file->unit, all->unit)));
}

const cb_faces *cb_merge_faces(cb_arena *arena, const cb_faces *files, int count, double unit) {
    cb_faces *all = CB_NEW(arena, cb_faces, 1);
    all->unit = unit;
    all->exporter = files[0].exporter;
    for (int i = 0; i < count; i++) all->list.capacity += files[i].list.count;
    all->list.items = CB_NEW(arena, cb_face, all->list.capacity);
    for (int i = 0; i < count; i++) append_file(arena, all, &files[i], count > 1);
    return all;
}
