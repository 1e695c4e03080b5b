#include "formats/patches/multipatch.h"

cb_multipatch cb_multipatch_of(cb_arena *arena, const cb_conversion *conversion) {
    const cb_layout *layout = conversion->patches->layout;
    const cb_subsurface *subsurfaces = layout->subsurfaces.items;
    cb_joint *joints = CB_NEW(arena, cb_joint, 4 * layout->subsurfaces.count);
    for (int i = 0; i < layout->sides.count; i++) {
        int a = layout->sides.items[i].users[0], b = layout->sides.items[i].users[1];
        bool opposed = b >= 0 && subsurfaces[a / 4].against[a % 4] != subsurfaces[b / 4].against[b % 4];
        joints[a] = (cb_joint){b, opposed};
        if (b >= 0) joints[b] = (cb_joint){a, opposed};
    }
    return (cb_multipatch){layout->subsurfaces.count, conversion->patches->surfaces, joints, conversion->groups,
                           conversion->faces->unit};
}

const cb_ints *cb_free_sides(cb_arena *arena, const cb_multipatch *patches) {
    cb_ints *sides = CB_NEW(arena, cb_ints, patches->groups.names.count);
    for (int side = 0; side < 4 * patches->count; side++)
        if (patches->joints[side].other < 0) CB_PUSH(arena, sides[patches->groups.of_patch[side / 4]], side);
    return sides;
}
