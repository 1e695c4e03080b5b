#include "formats/patches/multipatch.h"

cb_multipatch cb_multipatch_of(const cb_conversion *conversion) {
    const cb_patches *patches = conversion->patches;
    return (cb_multipatch){patches->count, patches->surfaces, patches->joints, conversion->groups,
                           conversion->faces->unit};
}

const cb_ints *cb_free_sides(cb_arena *arena, const cb_multipatch *patches) {
    cb_ints *sides = CB_NEW(arena, cb_ints, patches->groups.names.count);
    for (int side = 0; side < 4 * patches->count; side++)
        if (patches->joints[side].other < 0) CB_PUSH(arena, sides[patches->groups.of_patch[side / 4]], side);
    return sides;
}
