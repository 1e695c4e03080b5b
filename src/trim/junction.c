#include "trim/junction.h"

// At the first angle an error in a surface shifts an intersection six times as far. Toward the second the point is
// moved less and less, so that an edge stays continuous where it runs out into a smooth join.
static const double SHARP_ANGLE = 10 * CB_DEGREE, SMOOTH_ANGLE = 5 * CB_DEGREE;
enum { MOST_STEPS = 16, SWEEPS = 5 };

double cb_support_follow(cb_support *support, cb_vec3 point, const cb_tolerances *tolerances) {
    cb_carrier_project(support->carrier, point, tolerances->solve, &support->uv);
    support->foot = cb_carrier_frame(support->carrier, support->uv, &support->normal);
    return cb_dot(cb_sub(point, support->foot), support->normal);
}

// a^T M b for M = the sum of n n^T over the normals.
static double firmness(const cb_support *supports, int count, cb_vec3 a, cb_vec3 b) {
    double sum = 0;
    for (int i = 0; i < count; i++) sum += cb_dot(a, supports[i].normal) * cb_dot(b, supports[i].normal);
    return sum;
}

// Turns an orthonormal frame into the eigenvectors of M, by Jacobi's rotations.
static void turn_to_principal_axes(const cb_support *supports, int count, cb_vec3 axes[3]) {
    for (int turn = 0; turn < 3 * SWEEPS; turn++) {
        cb_vec3 a = axes[turn % 3], b = axes[(turn + 1) % 3];
        double mixed = firmness(supports, count, a, b);
        if (fabs(mixed) < 1e-14) continue;
        double angle = atan(2 * mixed / (firmness(supports, count, a, a) - firmness(supports, count, b, b))) / 2;
        axes[turn % 3] = cb_add_scaled(cb_scale(a, cos(angle)), b, sin(angle));
        axes[(turn + 1) % 3] = cb_add_scaled(cb_scale(b, cos(angle)), a, -sin(angle));
    }
}

// From 0 to 1. Two surfaces at an angle a have the eigenvalues 1 + cos a, 1 - cos a and 0.
static double trust(double eigenvalue) {
    double x = cb_clamp((eigenvalue - 1 + cos(SMOOTH_ANGLE)) / (cos(SMOOTH_ANGLE) - cos(SHARP_ANGLE)), 0, 1);
    return x * x * (3 - 2 * x);
}

cb_junction cb_find_junction(cb_vec3 start, cb_support *supports, int count, const cb_tolerances *tolerances) {
    cb_junction found = {.point = start};
    cb_vec3 axes[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int step = 0; step < MOST_STEPS && !found.settled; step++) {
        cb_vec3 pull = {0, 0, 0}, next = start;
        found.residual = 0;
        for (int i = 0; i < count; i++) {
            found.residual = cb_max(found.residual, fabs(cb_support_follow(&supports[i], found.point, tolerances)));
            pull = cb_add_scaled(pull, supports[i].normal, cb_dot(cb_sub(supports[i].foot, start), supports[i].normal));
        }
        turn_to_principal_axes(supports, count, axes);
        int decided = 0;
        for (int k = 0; k < 3; k++) {
            double eigenvalue = firmness(supports, count, axes[k], axes[k]), share = trust(eigenvalue);
            if (share > 0) next = cb_add_scaled(next, axes[k], share * cb_dot(pull, axes[k]) / eigenvalue);
            decided += share == 1;
        }
        found.settled = cb_distance(next, found.point) <= 10 * tolerances->solve;
        found.sharp = found.settled && decided >= 2;
        found.point = next;
    }
    return found;
}

void cb_supports_of_edge(const cb_model *model, const cb_edge *edge, double t, cb_support supports[2]) {
    for (int side = 0; side < edge->use_count; side++)
        supports[side] = (cb_support){&model->regions.items[edge->uses[side].region].carrier,
                                      .uv = cb_border_rough_uv(cb_used_border(model, edge->uses[side]), t)};
}
