#include "support/nurbs_shapes.h"

double random_share(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return ldexp((double)(*state >> 11), -53);
}

cb_vec3 random_point(uint64_t *state) {
    double x = random_share(state), y = random_share(state), z = random_share(state);
    return (cb_vec3){2 * x - 1, 2 * y - 1, 2 * z - 1};
}

cb_basis random_basis(cb_arena *arena, uint64_t *state, int degree, int count) {
    double *knots = CB_NEW(arena, double, count + degree + 1);
    for (int i = 1; i <= count + degree; i++)
        knots[i] = knots[i - 1] + (degree > 1 && i % 4 == 0 ? 0 : 0.2 + random_share(state));
    return (cb_basis){degree, count, knots};
}

const cb_surface *random_surface(cb_arena *arena, uint64_t *state, int u_degree, int v_degree, bool rational) {
    cb_basis u = random_basis(arena, state, u_degree, u_degree + 5);
    cb_basis v = random_basis(arena, state, v_degree, v_degree + 4);
    cb_vec3 *points = CB_NEW(arena, cb_vec3, u.count * v.count);
    double *weights = CB_NEW(arena, double, u.count *v.count);
    for (int j = 0; j < v.count; j++)
        for (int i = 0; i < u.count; i++) {
            points[i + j * u.count] =
                (cb_vec3){2.0 * i / (u.count - 1) - 1, 2.0 * j / (v.count - 1) - 1, random_point(state).z};
            weights[i + j * u.count] = 0.5 + random_share(state);
        }
    return cb_surface_new(arena, u, v, points, rational ? weights : NULL);
}

const cb_curve *unit_circle(cb_arena *arena) {
    static const double breaks[] = {0, 0.25, 0.5, 0.75, 1};
    static const cb_vec3 points[] = {{1, 0, 0},   {1, 1, 0},  {0, 1, 0},  {-1, 1, 0}, {-1, 0, 0},
                                     {-1, -1, 0}, {0, -1, 0}, {1, -1, 0}, {1, 0, 0}};
    double weights[9];
    for (int i = 0; i < 9; i++) weights[i] = i % 2 ? sqrt(0.5) : 1;
    return cb_curve_new(arena, cb_basis_on_breaks(arena, 2, breaks, 5, 2), points, weights);
}

// The profile's x is the radius and its y the height.
static const cb_surface *revolve(cb_arena *arena, const cb_curve *profile) {
    const cb_curve *circle = unit_circle(arena);
    cb_vec4 *points = CB_NEW(arena, cb_vec4, 9 * profile->basis.count);
    for (int j = 0; j < profile->basis.count; j++)
        for (int i = 0; i < 9; i++) {
            cb_vec4 c = circle->points[i], p = profile->points[j];
            points[i + 9 * j] = (cb_vec4){c.x * p.x, c.y * p.x, c.w * p.y, c.w * p.w};
        }
    return cb_surface_from_weighted(arena, circle->basis, profile->basis, points);
}

const cb_surface *unit_sphere(cb_arena *arena) {
    const cb_curve *half = cb_curve_rescale(arena, cb_curve_restrict(arena, unit_circle(arena), 0, 0.5), 0, 1);
    return revolve(arena, cb_curve_transform(arena, half, (cb_affine){.x = {0, -1, 0}, .y = {1, 0, 0}}));
}

const cb_surface *unit_tube(cb_arena *arena) {
    cb_basis line = {1, 2, (const double[]){0, 0, 1, 1}};
    return revolve(arena, cb_curve_new(arena, line, (const cb_vec3[]){{1, 0, 0}, {1, 1, 0}}, NULL));
}

const cb_surface *ring_torus(cb_arena *arena, double major, double minor) {
    cb_affine map = cb_affine_scaling(minor);
    map.origin.x = major;
    return revolve(arena, cb_curve_transform(arena, unit_circle(arena), map));
}
