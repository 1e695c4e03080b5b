// Which regions belong together in the output.
#ifndef CB_GROUPS_H
#define CB_GROUPS_H

#include "formats/writer.h"

typedef enum cb_grouping {
    CB_GROUPING_UNSET,
    CB_BY_NAME,
    CB_BY_FACE,
    CB_BY_COLOUR,
    CB_BY_BODY,
    CB_BY_MODEL
} cb_grouping;

// Groups come in the order of their first regions; the lid is one of its own. A face without a name is called after its
// entry in `numbers`.
cb_groups cb_group_regions(cb_arena *arena, const cb_conversion *conversion, const int *numbers, cb_grouping grouping);
// The group of each patch.
const int *cb_group_patches(cb_arena *arena, const cb_groups *groups, const cb_patches *patches);

#endif
