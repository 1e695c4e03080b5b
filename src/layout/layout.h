// Four-sided subsurfaces that tile a model and meet along whole sides.
#ifndef CB_LAYOUT_H
#define CB_LAYOUT_H

#include "layout/atlas.h"
#include "layout/coons.h"
#include "model/fault.h"

// A curve between two corners, on t from 0 to 1.
typedef struct cb_side {
    int corners[2];
    int edge;                // the model's edge that it follows, or -1 inside a region
    double from, to;         // on that edge's curve
    int users[CB_MOST_USES]; // 4 * subsurface + place
    int user_count;          // as the edge has uses, or else 2
    int strip;
    bool against_strip;
} cb_side;

// Sides that lie opposite each other in a subsurface chain into a strip, which has one knot vector and one element
// count.
typedef struct cb_strip {
    cb_ints sides;
    bool symmetric; // it meets itself the other way round
} cb_strip;

// The paper's double mapping: the unit square goes into a region's chart, and from there into space, facing outward.
typedef struct cb_subsurface {
    int region;
    int sides[4];    // by place
    bool against[4]; // the side's own t falls as the subsurface's parameter rises
    cb_coons map;    // proved regular
} cb_subsurface;

typedef struct cb_layout {
    const cb_model *model;  // a copy of the given one, in which every edge has vertices
    const cb_sheet *sheets; // one for each region
    CB_LIST(cb_vec3) corners;
    CB_LIST(cb_side) sides;
    CB_LIST(cb_strip) strips;
    CB_LIST(cb_subsurface) subsurfaces; // in the order of the regions
} cb_layout;

enum { CB_LAYOUT_TRIES = 8 };

// `retries` says for each region how often its layout has proved faulty, so that it is cut in another way, and
// `earlier` says where. NULL if it adds faults.
const cb_layout *cb_lay_out(cb_arena *arena, const cb_model *model, const int *retries, const cb_faults *earlier,
                            cb_faults *faults);
// Whether sides and subsurfaces name each other, meet at their corners, and each shared side is run once each way.
bool cb_layout_is_valid(const cb_layout *layout);

static inline const cb_chart *cb_subsurface_chart(const cb_layout *layout, const cb_subsurface *subsurface) {
    return &layout->sheets[subsurface->region].chart;
}
static inline int cb_shell_of_user(const cb_layout *layout, int user) {
    return layout->model->regions.items[layout->subsurfaces.items[user / 4].region].shell;
}
// The place of the side at the low (0) or high (1) end of the other parameter, which runs along `axis`.
static inline int cb_place_along(int axis, int end) {
    return (axis ? CB_U_LOW : CB_V_LOW) + end;
}
// How closely a side of this length is to be fitted; `by_spans` if a higher degree is no longer a way to do so.
double cb_side_tolerance(const cb_tolerances *tolerances, double length, bool by_spans);
// In the chart of its first user.
cb_vec2 cb_side_place(const cb_layout *layout, const cb_side *side, double t);
// The side at `count` parameters. At 0 and 1 these are its corners, bit for bit.
void cb_side_points(const cb_layout *layout, const cb_side *side, const double *t, int count, cb_vec3 *points);
// Fills the inside of a grid of values from its rim, by Coons's blend.
void cb_blend_rim(const double *u, int u_count, const double *v, int v_count, cb_vec3 *values);

#endif
