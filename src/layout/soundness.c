#include "layout/soundness.h"

// A straight quad whose corners have a greater sine than this is convex beyond all rounding.
static const double CLEAR_SINE = 1e-6;

static double product(const cb_seat *seat, cb_vec2 a, cb_vec2 b) {
    return seat->xx * a.x * b.x + seat->xy * (a.x * b.y + a.y * b.x) + seat->yy * a.y * b.y;
}

static cb_vec2 tangent(const cb_quad *quad, int side, int end) {
    const cb_corner *start = &quad->corners[side & 3];
    return cb_add2(cb_sub2(quad->corners[(side + 1) & 3].seat.at, start->seat.at), start->bend.tangents[end]);
}

double cb_quad_angle(const cb_quad *quad, int corner) {
    const cb_seat *seat = &quad->corners[corner].seat;
    cb_vec2 in = tangent(quad, corner + 3, 1), out = tangent(quad, corner, 0);
    return atan2(fabs(cb_cross2(in, out)) * seat->area, -product(seat, in, out));
}

static bool keeps_its_way(const cb_quilt *quilt, int side) {
    const cb_corner *corner = cb_corner_at(quilt, side);
    const cb_sheet *sheet = cb_sheet_at(quilt, side);
    if (corner->trace >= 0 && (corner->bend.from < corner->bend.to) != sheet->traces[corner->trace].forward)
        return false;
    if (sheet->chart.period == 0) return true;
    const cb_curve *curve = corner->trace < 0 ? NULL : sheet->traces[corner->trace].curve;
    cb_vec2 way =
        !curve ? cb_scale2(cb_side_step(quilt, corner->twin), -1)
               : cb_flat(cb_sub(cb_curve_point(curve, corner->bend.to), cb_curve_point(curve, corner->bend.from)));
    return cb_turns_between(&sheet->chart, way, cb_side_step(quilt, side)) == 0;
}

bool cb_quad_is_sound(cb_arena *arena, const cb_quilt *quilt, int index) {
    const cb_quad *quad = &quilt->quads.items[index];
    bool straight = true, convex = true;
    for (int i = 0; i < 4; i++) {
        const cb_corner *corner = &quad->corners[i];
        cb_vec2 in = tangent(quad, i + 3, 1), out = tangent(quad, i, 0);
        if (corner->knob == quad->corners[(i + 1) & 3].knob || corner->knob == quad->corners[(i + 2) & 3].knob ||
            product(&corner->seat, in, out) >
                -cos(CB_WIDEST_CORNER) * sqrt(product(&corner->seat, in, in) * product(&corner->seat, out, out)) ||
            !keeps_its_way(quilt, 4 * index + i))
            return false;
        straight &= !corner->bend.curve && !corner->bend.curved;
        convex &= cb_cross2(in, out) > CLEAR_SINE * cb_length2(in) * cb_length2(out);
    }
    if (straight && convex) return true; // a bilinear map has its least Jacobian at a corner
    cb_coons map = cb_quad_map(quad);
    return cb_coons_is_regular(arena, &map);
}
