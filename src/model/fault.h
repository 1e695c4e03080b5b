// Faces that a stage could not handle. The caller refuses the model, or leaves those faces out and tries again.
#ifndef CB_FAULT_H
#define CB_FAULT_H

#include "model/faces.h"

typedef struct cb_fault {
    const cb_face *face;
    cb_vec3 position;
    const char *cause;
} cb_fault;
typedef CB_LIST(cb_fault) cb_faults;

#endif
