// Evaluating and checking the parts of a layout.
#include "layout/layout.h"

static cb_vec2 on_map(const cb_subsurface *subsurface, cb_vec2 uv) {
    return (cb_vec2){cb_mix(subsurface->low.x, subsurface->high.x, uv.x),
                     cb_mix(subsurface->low.y, subsurface->high.y, uv.y)};
}

cb_vec2 cb_subsurface_place(const cb_subsurface *subsurface, cb_vec2 uv) {
    return cb_coons_point(subsurface->map, on_map(subsurface, uv));
}

void cb_subsurface_grid(cb_arena *arena, const cb_subsurface *subsurface, const double *u, int u_count, const double *v,
                        int v_count, cb_vec2 *places) {
    double *both = CB_NEW(arena, double, u_count + v_count);
    for (int i = 0; i < u_count; i++) both[i] = cb_mix(subsurface->low.x, subsurface->high.x, u[i]);
    for (int j = 0; j < v_count; j++) both[u_count + j] = cb_mix(subsurface->low.y, subsurface->high.y, v[j]);
    cb_coons_grid(subsurface->map, both, u_count, both + u_count, v_count, places);
}

cb_vec2 cb_side_place(const cb_layout *layout, const cb_side *side, double t) {
    const cb_subsurface *user = &layout->subsurfaces.items[side->users[0] / 4];
    int place = side->users[0] % 4;
    return cb_subsurface_place(user, cb_on_axis2(place < CB_V_LOW, user->against[place] ? 1 - t : t, place % 2));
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
