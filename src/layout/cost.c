#include "layout/cost.h"

// The fine for a corner of 45 or 135 degrees.
static const double HALF_RIGHT_FINE = 0.2;
// An angle nearer than this share of a right angle to 0 or 180 degrees is as bad as a fold.
static const double DEGENERATE = 0.002;
static const double OVERLAP_FINE = 30, RIGHT_TURN_FINE = 0.5;

double cb_wedge_fine(double wedge) {
    double off = fabs(wedge * (2 / CB_PI) - 1);
    if (off > 1 - DEGENERATE) return HALF_RIGHT_FINE / (DEGENERATE * DEGENERATE) * (off + DEGENERATE);
    double ratio = off / (1 - off);
    return HALF_RIGHT_FINE * ratio * ratio;
}

bool cb_wedge_is_blunt(double wedge, const cb_prices *prices) {
    return wedge > CB_PI / 2 && cb_wedge_fine(wedge) > prices->blunt;
}

double cb_wedge_cost(double wedge, const cb_prices *prices) {
    double fine = cb_wedge_fine(wedge);
    return wedge > CB_PI / 2 ? cb_min(fine, prices->blunt) : fine;
}

double cb_turn_fine(double turn) {
    return RIGHT_TURN_FINE * (turn * turn) / (CB_PI * CB_PI / 4);
}

// A cell of n corners becomes n patches; a four-sided one becomes one, unless it is halved.
double cb_corners_cost(int corners, const cb_prices *prices) {
    static const double costs[] = {4.5, 4.5, 3.5, 3, 1.5, 5, 6.5};
    return corners == 4 ? costs[4] : prices->odd + (corners <= 6 ? costs[corners] : costs[6] + 3 * (corners - 6));
}

double cb_overlap_fine(const cb_course *const *sides, int count) {
    double fine = 0;
    for (int i = 0; i < count; i++) {
        if (!sides[i]->curved || cb_cross2(sides[i]->step, sides[i]->middle) <= 0) continue;
        cb_vec2 middle = cb_sub2(sides[i]->middle, sides[i]->step);
        for (int k = 1; k < count; k++) {
            const cb_course *side = sides[(i + k) % count];
            double along = cb_dot2(side->step, middle);
            if (!side->curved && cb_cross2(side->step, middle) < 0 && along > 0 &&
                along < cb_dot2(side->step, side->step))
                fine += OVERLAP_FINE;
            middle = cb_sub2(middle, side->step);
        }
    }
    return fine;
}

double cb_cell_cost(const cb_course *const *sides, int count, const cb_prices *prices) {
    double cost = cb_overlap_fine(sides, count);
    int corners = count;
    for (int i = 0, last = count - 1; i < count; last = i++) {
        double wedge = cb_wedge(sides[last], sides[i]);
        cost += cb_wedge_cost(wedge, prices) + sides[i]->fine;
        corners -= cb_wedge_is_blunt(wedge, prices);
    }
    return cost + cb_corners_cost(corners, prices);
}
