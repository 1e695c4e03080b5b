// Evaluating and checking the parts of a layout.
#include "layout/layout.h"

// A side may use this share of the tolerance, so that some is left for the inside of its patches.
static const double SIDE_SHARE = 0.55;
// A small side keeps its shape to this share of its length: closely while that only takes a higher degree, and less so
// where it takes spans, which the whole strip pays for.
static const double RELATIVE_ERROR = 1e-3, RELATIVE_ERROR_FOR_SPANS = 1e-2;

double cb_side_tolerance(const cb_tolerances *tolerances, double length, bool by_spans) {
    return cb_clamp((by_spans ? RELATIVE_ERROR_FOR_SPANS : RELATIVE_ERROR) * length, tolerances->curve / 2,
                    SIDE_SHARE * tolerances->fit);
}

cb_vec2 cb_side_place(const cb_layout *layout, const cb_side *side, double t) {
    const cb_subsurface *user = &layout->subsurfaces.items[side->users[0] / 4];
    int place = side->users[0] % 4;
    return cb_coons_point(&user->map, cb_on_axis2(place < CB_V_LOW, user->against[place] ? 1 - t : t, place % 2));
}

static cb_vec3 on_face(const cb_layout *layout, const cb_side *side, double t) {
    if (side->edge >= 0)
        return cb_curve_point(layout->model->edges.items[side->edge].curve, cb_mix(side->from, side->to, t));
    return cb_chart_point(cb_subsurface_chart(layout, &layout->subsurfaces.items[side->users[0] / 4]),
                          cb_side_place(layout, side, t));
}

// A corner may lie off the face by a closed gap, which is spread over the whole side.
void cb_side_points(const cb_layout *layout, const cb_side *side, const double *t, int count, cb_vec3 *points) {
    cb_vec3 corners[2], gaps[2];
    for (int end = 0; end < 2; end++) {
        corners[end] = layout->corners.items[side->corners[end]];
        gaps[end] = cb_sub(corners[end], on_face(layout, side, end));
    }
    for (int i = 0; i < count; i++)
        points[i] = t[i] == 0 || t[i] == 1 ? corners[t[i] == 1]
                                           : cb_add(on_face(layout, side, t[i]), cb_mix3(gaps[0], gaps[1], t[i]));
}

// By steps from the rim, so that a coordinate that is the same all round stays exact.
void cb_blend_rim(const double *u, int u_count, const double *v, int v_count, cb_vec3 *values) {
    const cb_vec3 *top = values + (ptrdiff_t)(v_count - 1) * u_count;
    for (int j = 1; j + 1 < v_count; j++) {
        cb_vec3 *row = values + (ptrdiff_t)j * u_count, ends[2];
        for (int end = 0, i = 0; end < 2; end++, i = u_count - 1)
            ends[end] = cb_sub(row[i], cb_add_scaled(values[i], cb_sub(top[i], values[i]), v[j]));
        for (int i = 1; i + 1 < u_count; i++)
            row[i] = cb_add(cb_add_scaled(values[i], cb_sub(top[i], values[i]), v[j]), cb_mix3(ends[0], ends[1], u[i]));
    }
}

static int corner_at(const cb_layout *layout, const cb_subsurface *subsurface, int place, int end) {
    return layout->sides.items[subsurface->sides[place]].corners[end != subsurface->against[place]];
}

bool cb_layout_is_valid(const cb_layout *layout) {
    for (int i = 0; i < layout->sides.count; i++) {
        const cb_side *side = &layout->sides.items[i];
        int uses = side->edge < 0 ? 2 : layout->model->edges.items[side->edge].use_count, balance = 0;
        if (side->user_count != uses) return false;
        for (int k = 0; k < uses; k++) {
            const cb_subsurface *user = &layout->subsurfaces.items[side->users[k] / 4];
            int place = side->users[k] % 4;
            if (user->sides[place] != i) return false;
            balance += (place == CB_V_LOW || place == CB_U_HIGH) != user->against[place] ? 1 : -1;
        }
        if (uses == 2 && cb_shell_of_user(layout, side->users[0]) == cb_shell_of_user(layout, side->users[1]) &&
            balance != 0)
            return false;
    }
    for (int i = 0; i < layout->subsurfaces.count; i++)
        for (int corner = 0; corner < 4; corner++)
            if (corner_at(layout, &layout->subsurfaces.items[i], CB_U_LOW + corner % 2, corner / 2) !=
                corner_at(layout, &layout->subsurfaces.items[i], CB_V_LOW + corner / 2, corner % 2))
                return false;
    return true;
}
