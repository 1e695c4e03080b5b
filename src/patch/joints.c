#include "patch/joints.h"

static const cb_joint *find_joints(cb_arena *arena, const cb_layout *layout) {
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
    return joints;
}

void cb_link_patches(cb_arena *arena, const cb_layout *layout, cb_patches *patches) {
    patches->model = layout->model;
    patches->count = layout->subsurfaces.count;
    int *regions = CB_NEW(arena, int, patches->count);
    cb_patch_source *sources = CB_NEW(arena, cb_patch_source, patches->count);
    for (int i = 0; i < patches->count; i++) {
        regions[i] = layout->subsurfaces.items[i].region;
        sources[i] = (cb_patch_source){layout, &layout->subsurfaces.items[i]};
    }
    patches->regions = regions;
    patches->sources = sources;
    patches->joints = find_joints(arena, layout);
}
