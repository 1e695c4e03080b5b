// Cutting a model and sewing what is left, with a check that no hole was made.
#ifndef CB_RESEW_H
#define CB_RESEW_H

#include "model/model.h"

typedef struct cb_cutting cb_cutting;
struct cb_cutting {
    // The parts of the model's regions that stay, each with the outside that it is to keep.
    cb_regions (*keep)(cb_arena *arena, const cb_model *model, const cb_cutting *cutting);
    // Whether a new free edge may pass through the point. NULL: nowhere.
    bool (*may_open)(cb_vec3 point, const void *data);
    const void *data;
    const char *gaping;   // what to say of any other new free edge
    const cb_face *faces; // the list into which the regions point
    bool *cut;            // by face; for `keep` to set
};

// Where curves touch, their place moves far more than they do. So a model that is to be cut is best sewn with these.
cb_tolerances cb_sharpen(cb_tolerances tolerances);

// A feature that is about as small as the tolerance is a point to one test and a gap to the next. So after a failure
// this tries again with finer ones, and if those fail too it passes the first failure on. The result has the usual
// tolerances, and what the first sewing repaired stays counted. It is NULL if nothing stays.
const cb_model *cb_cut_and_sew(cb_arena *arena, const cb_model *model, const cb_cutting *cutting);

#endif
