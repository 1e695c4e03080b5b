#include "layout/sketch.h"

// The fine for an angle is this times (1 - sine)^3 / sine, and goes on straight below the least sine.
static const float ANGLE_FINE = 12, LEAST_SINE = 0.02F, FOLD_SLOPE = 300;
// Times the root of the longest side over the shortest, so that two thin quads cost more than the one that they make.
static const float ASPECT_FINE = 0.12F;
// For a side that turns through a right angle. It grows with the fourth power: half turns need many spans.
static const float TURN_FINE = 0.15F;
// For one that does so across the lines of (u,v), where the spans of both directions multiply.
static const float SKEW_FINE = 0.5F;
// Of two equal quads, that with straight inner sides is preferred.
static const float BULGE_FINE = 0.03F;
// A side of this many sliver widths costs one more patch.
static const float CLEARANCE = 2;

static inline cb_four next(cb_four a) {
    return (cb_four){a[1], a[2], a[3], a[0]};
}
static inline cb_four last(cb_four a) {
    return (cb_four){a[3], a[0], a[1], a[2]};
}
static inline cb_four root(cb_four a) {
    for (int i = 0; i < 4; i++) a[i] = sqrtf(a[i]);
    return a;
}
static inline cb_four lower(cb_four a, cb_four b) {
    for (int i = 0; i < 4; i++) a[i] = a[i] < b[i] ? a[i] : b[i];
    return a;
}
static inline cb_four higher(cb_four a, cb_four b) {
    for (int i = 0; i < 4; i++) a[i] = a[i] > b[i] ? a[i] : b[i];
    return a;
}
static inline cb_four square(cb_four xx, cb_four xy, cb_four yy, cb_four_steps a) {
    return a.x * (xx * a.x + 2 * xy * a.y) + yy * a.y * a.y;
}
static inline cb_four cross(cb_four_steps a, cb_four_steps b) {
    return a.x * b.y - a.y * b.x;
}

static inline cb_four sine_fines(cb_four sines) {
    cb_four held = higher(sines, (cb_four){0} + LEAST_SINE);
    return ANGLE_FINE * (1 - held) * (1 - held) * (1 - held) / held + FOLD_SLOPE * (held - sines);
}

double cb_sine_fine(double sine) {
    return sine_fines((cb_four){0} + (float)sine)[0];
}

// Of the Coons patch half way along each side: the sine of its angle, or how far it is pinched against the corners.
static inline cb_four middle_sines(const cb_sketch *self, cb_four_steps in, cb_four_steps out) {
    cb_four_steps across = {(next(out.x) - in.x) / 2 + next(next(self->middles.x)) - self->middles.x,
                            (next(out.y) - in.y) / 2 + next(next(self->middles.y)) - self->middles.y};
    cb_four xx = self->xx + next(self->xx), xy = self->xy + next(self->xy), yy = self->yy + next(self->yy);
    cb_four jacobians = cross(self->chords, across), at_corners = higher(cross(in, out), -cross(in, out));
    return lower(jacobians * (self->area + next(self->area)) /
                     root(square(xx, xy, yy, self->chords) * square(xx, xy, yy, across)),
                 4 * jacobians / (at_corners + next(at_corners)));
}

// On a circle the step of the tangent over the chord is the angle, and likewise that of the normal.
static inline cb_four turn_fines(const cb_sketch *self, cb_four squares) {
    const float per_right = (float)(4 / (CB_PI * CB_PI));
    cb_four_steps swings = {self->tangents[1].x - self->tangents[0].x, self->tangents[1].y - self->tangents[0].y};
    cb_four per_chord = 1 / (self->chords.x * self->chords.x + self->chords.y * self->chords.y);
    cb_four in_chart = per_right * (swings.x * swings.x + swings.y * swings.y) * per_chord;
    cb_four in_space = per_right * self->curvatures * squares, skews = 2 * self->chords.x * self->chords.y * per_chord;
    return TURN_FINE * (in_chart + in_space) * (in_chart + in_space) +
           self->inner * ((self->gridded ? SKEW_FINE : 0) * in_space * skews * skews +
                          lower(1e6F * in_chart, (cb_four){0} + BULGE_FINE));
}

double cb_sketch_cost(const cb_sketch *sketch) {
    cb_four_steps out = {sketch->chords.x + sketch->tangents[0].x, sketch->chords.y + sketch->tangents[0].y};
    cb_four_steps in = {last(sketch->chords.x + sketch->tangents[1].x), last(sketch->chords.y + sketch->tangents[1].y)};
    cb_four before = square(sketch->xx, sketch->xy, sketch->yy, in),
            after = square(sketch->xx, sketch->xy, sketch->yy, out);
    cb_four fines = sine_fines(cross(in, out) * sketch->area / root(before * after)),
            squares = (after + next(before)) / 2;
    if (sketch->curved)
        fines += higher(sine_fines(middle_sines(sketch, in, out)) - higher(fines, next(fines)), (cb_four){0});
    if (sketch->curved || !sketch->flat) fines += turn_fines(sketch, squares);
    cb_four lengths = root(squares), least = lower(lengths, next(lengths)), most = higher(lengths, next(lengths));
    float per_shortest = 1 / lower(least, next(next(least)))[0], longest = higher(most, next(next(most)))[0];
    float cost = 1 + (fines[0] + fines[1]) + (fines[2] + fines[3]) + ASPECT_FINE * (sqrtf(longest * per_shortest) - 1) +
                 CLEARANCE * per_shortest;
    return isnan(cost) ? INFINITY : cost;
}

static inline void set_step(cb_four_steps *steps, int side, cb_vec2 step, double scale) {
    steps->x[side] = (float)(step.x * scale);
    steps->y[side] = (float)(step.y * scale);
}

void cb_sketch_bend(cb_sketch *sketch, int side, const cb_bend *bend) {
    set_step(&sketch->middles, side, bend->middle, sketch->scale);
    for (int end = 0; end < 2; end++) set_step(&sketch->tangents[end], side, bend->tangents[end], sketch->scale);
    sketch->curved |= bend->curved;
}

static float curvature_between(const cb_seat *from, const cb_seat *to, double scale) {
    if (cb_dot(from->normal, from->normal) == 0 || cb_dot(to->normal, to->normal) == 0) return 0;
    cb_vec3 tilt = cb_sub(to->normal, from->normal), way = cb_scale(cb_sub(to->point, from->point), scale);
    return (float)(cb_dot(tilt, tilt) / cb_dot(way, way));
}

// Lanes are gathered in registers, since a vector that is read just after its parts were stored stalls the processor.
#define GATHER(value) ((cb_four){(float)(value(0)), (float)(value(1)), (float)(value(2)), (float)(value(3))})
#define CHORD_X(i) ((corners[(i) + 1]->seat.at.x - corners[i]->seat.at.x) * scale)
#define CHORD_Y(i) ((corners[(i) + 1]->seat.at.y - corners[i]->seat.at.y) * scale)
#define FIELD(name) \
    ((cb_four){(float)corners[0]->name, (float)corners[1]->name, (float)corners[2]->name, (float)corners[3]->name})
#define STEPS(x, y) ((cb_four_steps){FIELD(x) * (float)scale, FIELD(y) * (float)scale})
#define CURVATURE(i) curvature_between(&corners[i]->seat, &corners[(i) + 1]->seat, scale)

cb_sketch cb_sketch_new(const cb_quilt *quilt, int corner) {
    const cb_corner *corners[5];
    for (int i = 0; i < 5; i++) corners[i] = cb_corner_at(quilt, cb_turn_corner(corner, i));
    const cb_chart *chart = &cb_sheet_at(quilt, corner)->chart;
    double scale = 1 / chart->sliver;
    bool flat = chart->kind == CB_CHART_FLAT;
    return (cb_sketch){{GATHER(CHORD_X), GATHER(CHORD_Y)},
                       STEPS(bend.middle.x, bend.middle.y),
                       {STEPS(bend.tangents[0].x, bend.tangents[0].y), STEPS(bend.tangents[1].x, bend.tangents[1].y)},
                       FIELD(seat.xx),
                       FIELD(seat.xy),
                       FIELD(seat.yy),
                       FIELD(seat.area),
                       flat ? (cb_four){0} : GATHER(CURVATURE),
                       {corners[0]->trace < 0, corners[1]->trace < 0, corners[2]->trace < 0, corners[3]->trace < 0},
                       scale,
                       corners[0]->bend.curved || corners[1]->bend.curved || corners[2]->bend.curved ||
                           corners[3]->bend.curved,
                       flat,
                       chart->kind == CB_CHART_STRETCHED};
}

double cb_quad_cost(const cb_quilt *quilt, int quad) {
    cb_sketch sketch = cb_sketch_new(quilt, 4 * quad);
    return cb_sketch_cost(&sketch);
}
