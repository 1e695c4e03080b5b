// Which patches belong together in the output.
#ifndef CB_GROUPS_H
#define CB_GROUPS_H

#include "formats/writer.h"

// One group for each name that faces carry as their `group`, and one for each other face, in the order of the faces.
// Only faces with patches count. A face without a name is called after its entry in `numbers`.
cb_groups cb_group_patches(cb_arena *arena, const cb_faces *faces, const int *numbers, const cb_layout *layout);

#endif
