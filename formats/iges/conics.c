// Entities 100 and 104.
#include "formats/geometry/curves.h"
#include "formats/iges/curves.h"

// Ends closer than this angle differ by rounding, and make a whole turn.
static const double SAME_ANGLE = 1e-7;
// A conic with one square term this much smaller than the other is a parabola. If its form says so too, the bound
// allows for coefficients of few digits.
static const double VANISHING = 1e-12, VANISHING_IN_PARABOLA = 1e-5;
enum { PARABOLA_FORM = 3 };

static cb_vec2 read_pair(cb_iges_record *record) {
    double x = cb_iges_real(record), y = cb_iges_real(record);
    return (cb_vec2){x, y};
}

// Anticlockwise between two directions in the coordinates of `axes`.
static const cb_iges_curve *arc_between(cb_arena *arena, cb_affine axes, cb_vec2 start, cb_vec2 end) {
    double from = atan2(start.y, start.x), sweep = atan2(cb_cross2(start, end), cb_dot2(start, end));
    if (from < -SAME_ANGLE) from += 2 * CB_PI;
    if (fabs(sweep) <= SAME_ANGLE) sweep = 0;
    if (sweep <= 0) sweep += 2 * CB_PI;
    return cb_iges_single(arena, cb_arc(arena, axes, from, from + sweep), CB_IGES_ANGLE_PACE);
}

const cb_iges_curve *cb_iges_arc(cb_iges_record *record) {
    double height = cb_iges_real(record);
    cb_vec2 centre = read_pair(record);
    cb_vec2 start = cb_sub2(read_pair(record), centre), end = cb_sub2(read_pair(record), centre);
    cb_affine axes = cb_affine_scaling(cb_length2(start));
    axes.origin = (cb_vec3){centre.x, centre.y, height};
    return arc_between(record->file->arena, axes, start, end);
}

// square.x x^2 + square.y y^2 + linear . (x, y) + constant = 0 in a frame.
typedef struct conic {
    cb_affine frame;
    cb_vec2 square, linear;
    double constant;
    cb_vec3 start, end;
} conic;

static cb_vec3 axis_of(const conic *shape, int axis) {
    return axis ? shape->frame.y : shape->frame.x;
}

static double coordinate(const conic *shape, cb_vec3 point, int axis) {
    return cb_dot(cb_sub(point, shape->frame.origin), axis_of(shape, axis));
}

// Moves the frame along an axis so that the linear term there vanishes.
static void complete_square(conic *shape, int axis) {
    double shift = -cb_at2(shape->linear, axis) / (2 * cb_at2(shape->square, axis));
    shape->frame.origin = cb_add_scaled(shape->frame.origin, axis_of(shape, axis), shift);
    shape->constant += cb_at2(shape->linear, axis) * shift / 2;
}

// `across` is the axis that has the square term.
static const cb_iges_curve *parabola(cb_iges_record *record, conic shape, int across) {
    double slope = cb_at2(shape.linear, !across);
    if (slope == 0) cb_iges_fail(record, "its coefficients describe no conic");
    complete_square(&shape, across);
    double from = coordinate(&shape, shape.start, across), to = coordinate(&shape, shape.end, across);
    double way = from < to ? 1 : -1;
    cb_affine axes = {cb_scale(axis_of(&shape, !across), -cb_at2(shape.square, across) / slope),
                      cb_scale(axis_of(&shape, across), way), shape.frame.z,
                      cb_add_scaled(shape.frame.origin, axis_of(&shape, !across), -shape.constant / slope)};
    cb_arena *arena = record->file->arena;
    return cb_iges_single(arena, cb_parabola(arena, axes, way * from, way * to), CB_IGES_OWN_PACE);
}

// `through` is the axis that the branches cross.
static const cb_iges_curve *hyperbola(cb_arena *arena, const conic *shape, cb_vec2 radii, int through) {
    double a = copysign(cb_at2(radii, through), coordinate(shape, shape->start, through));
    double from = coordinate(shape, shape->start, !through), to = coordinate(shape, shape->end, !through);
    double b = copysign(cb_at2(radii, !through), to - from);
    cb_affine axes = {cb_scale(axis_of(shape, through), a), cb_scale(axis_of(shape, !through), b), shape->frame.z,
                      shape->frame.origin};
    const cb_curve *curve = cb_hyperbola(arena, axes, asinh(from / b), asinh(to / b));
    return cb_iges_single(arena, cb_curve_rescale(arena, curve, atan(from / b), atan(to / b)), CB_IGES_SECANT_PACE);
}

static const cb_iges_curve *central_conic(cb_iges_record *record, conic shape) {
    complete_square(&shape, 0);
    complete_square(&shape, 1);
    cb_vec2 squares = {-shape.constant / shape.square.x, -shape.constant / shape.square.y};
    if (!(squares.x > 0 || squares.y > 0)) cb_iges_fail(record, "its coefficients describe no conic");
    cb_vec2 radii = {sqrt(fabs(squares.x)), sqrt(fabs(squares.y))};
    if (squares.x < 0 || squares.y < 0) return hyperbola(record->file->arena, &shape, radii, squares.x < 0);
    cb_vec2 start = {coordinate(&shape, shape.start, 0) / radii.x, coordinate(&shape, shape.start, 1) / radii.y};
    cb_vec2 end = {coordinate(&shape, shape.end, 0) / radii.x, coordinate(&shape, shape.end, 1) / radii.y};
    return arc_between(record->file->arena, cb_frame_stretch(shape.frame, radii.x, radii.y), start, end);
}

// A x^2 + B xy + C y^2 + D x + E y + F = 0, in the frame that is turned least and has no mixed term.
const cb_iges_curve *cb_iges_conic(cb_iges_record *record) {
    double a = cb_iges_real(record), b = cb_iges_real(record), c = cb_iges_real(record);
    cb_vec2 linear = read_pair(record);
    double constant = cb_iges_real(record), height = cb_iges_real(record);
    cb_vec2 start = read_pair(record), end = read_pair(record);
    double turn = b == 0 ? 0 : a == c ? CB_PI / 4 : atan(b / (a - c)) / 2;
    cb_vec2 x = {cos(turn), sin(turn)}, y = {-x.y, x.x};
    conic shape = {{cb_lift(x), cb_lift(y), {0, 0, 1}, {0, 0, height}},
                   {a * x.x * x.x + b * x.x * x.y + c * x.y * x.y, a * y.x * y.x + b * y.x * y.y + c * y.y * y.y},
                   {cb_dot2(linear, x), cb_dot2(linear, y)},
                   constant,
                   cb_lift(start),
                   cb_lift(end)};
    int larger = fabs(shape.square.y) > fabs(shape.square.x);
    if (cb_at2(shape.square, larger) == 0) cb_iges_fail(record, "its coefficients describe no conic");
    double ratio = fabs(cb_at2(shape.square, !larger) / cb_at2(shape.square, larger));
    if (ratio <= (record->entity->form == PARABOLA_FORM ? VANISHING_IN_PARABOLA : VANISHING))
        return parabola(record, shape, larger);
    return central_conic(record, shape);
}
