#include "formats/patches/multipatch.h"

cb_multipatch cb_multipatch_of(cb_arena *arena, const cb_conversion *conversion) {
    const cb_layout *layout = conversion->patches->layout;
    const cb_subsurface *subsurfaces = layout->subsurfaces.items;
    cb_joint *joints = CB_NEW(arena, cb_joint, 4 * layout->subsurfaces.count);
    for (int i = 0; i < layout->sides.count; i++) {
        const cb_side *side = &layout->sides.items[i];
        for (const int *a = side->users; a < side->users + side->user_count; a++) {
            int partners = 0, other = 0;
            for (const int *b = side->users; b < side->users + side->user_count; b++)
                if (b != a && cb_shell_of_user(layout, *a) == cb_shell_of_user(layout, *b)) {
                    partners++;
                    other = *b;
                }
            joints[*a] = partners == 1 ? (cb_joint){other, subsurfaces[*a / 4].against[*a % 4] !=
                                                               subsurfaces[other / 4].against[other % 4]}
                                       : (cb_joint){-1, false};
        }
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
