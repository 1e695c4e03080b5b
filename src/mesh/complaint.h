// A place where the mesh is unsound, and is tried again with smaller elements.
#ifndef CB_COMPLAINT_H
#define CB_COMPLAINT_H

#include "mesh/size_field.h"

typedef struct cb_complaint {
    cb_demand demand;
    const char *cause;
} cb_complaint;
typedef CB_LIST(cb_complaint) cb_complaints;

// Asks for sides that are well shorter than the longest of this polygon, over `stride`.
static inline cb_complaint cb_complain(const cb_vec3 *corners, int count, int stride, const char *cause) {
    cb_demand demand = {cb_box_empty(), 0};
    for (int k = 0; k < count; k++) {
        demand.box = cb_box_add(demand.box, corners[k]);
        demand.size = cb_max(demand.size, 0.6 * cb_distance(corners[k], corners[(k + 1) % count]) / stride);
    }
    return (cb_complaint){demand, cause};
}

#endif
