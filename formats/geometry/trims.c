#include "formats/geometry/trims.h"

#include "nurbs/carrier.h"

// Of a surface's size: sides that are nearer than this meet.
static const double CLOSURE = 1e-6;
// Another way to go on is taken if it leaves less than this share of the gap.
static const double CLEARLY_NEARER = 0.1;
// A gap beyond this share of the whole chain's size means that the pieces may be out of order.
static const double WIDE_GAP = 0.01;
// Bounds the work on a chain whose pieces do not meet at all.
enum { MOST_SEARCHES = 1000 };

void cb_reverse_trims(cb_trims trims) {
    for (int i = 0, j = trims.count - 1; i < j; i++, j--) {
        cb_trim kept = trims.items[i];
        trims.items[i] = trims.items[j];
        trims.items[j] = kept;
    }
    for (int i = 0; i < trims.count; i++) trims.items[i].reversed = !trims.items[i].reversed;
}

static cb_vec3 end_of(cb_trim piece, bool last) {
    return cb_unweighted(piece.curve->points[last != piece.reversed ? piece.curve->basis.count - 1 : 0]);
}

static double gap_to(cb_vec3 point, cb_trim piece) {
    return cb_min(cb_distance(point, end_of(piece, false)), cb_distance(point, end_of(piece, true)));
}

// Whether a piece should be turned round, given the gaps that it leaves as it is and turned.
static bool fits_turned(cb_trim piece, double gap, double turned_gap) {
    return turned_gap < CLEARLY_NEARER * gap && gap > CLEARLY_NEARER * cb_box_diagonal(cb_curve_box(piece.curve));
}

static void bring_forward(cb_trim *rest, int count, cb_vec3 point) {
    int best = 0;
    double least = CLEARLY_NEARER * gap_to(point, rest[0]);
    for (int i = 1; i < count; i++) {
        double gap = gap_to(point, rest[i]);
        if (gap >= least) continue;
        least = gap;
        best = i;
    }
    cb_trim found = rest[best];
    for (int i = best; i > 0; i--) rest[i] = rest[i - 1];
    rest[0] = found;
}

void cb_chain_trims(cb_trims trims) {
    cb_trim *pieces = trims.items;
    int count = trims.count;
    if (count < 2) return;
    cb_box box = cb_box_empty();
    for (int i = 0; i < count; i++) box = cb_box_join(box, cb_curve_box(pieces[i].curve));
    double wide = WIDE_GAP * cb_box_diagonal(box);
    if (fits_turned(pieces[0], gap_to(end_of(pieces[0], true), pieces[1]), gap_to(end_of(pieces[0], false), pieces[1])))
        pieces[0].reversed = !pieces[0].reversed;
    for (int i = 1, searches = 0; i < count; i++) {
        cb_vec3 point = end_of(pieces[i - 1], true);
        if (gap_to(point, pieces[i]) > wide && searches++ < MOST_SEARCHES) bring_forward(pieces + i, count - i, point);
        if (fits_turned(pieces[i], cb_distance(point, end_of(pieces[i], false)),
                        cb_distance(point, end_of(pieces[i], true))))
            pieces[i].reversed = !pieces[i].reversed;
    }
}

bool cb_has_no_rim(const cb_surface *surface) {
    cb_carrier carrier = cb_carrier_new(surface, CLOSURE * cb_box_diagonal(cb_surface_box(surface)));
    for (int axis = 0; axis < 2; axis++)
        if (cb_at2(carrier.period, axis) == 0 && !(carrier.pole[axis][0] && carrier.pole[axis][1])) return false;
    return true;
}
