#include "formats/step/splines.h"

#include "formats/step/placements.h"

static void write_knots(cb_step_file *file, cb_step_value repeats, cb_step_value values, double *knots, int needed) {
    if (cb_step_list(file, repeats).count != cb_step_list(file, values).count)
        CB_STEP_FAIL(file, "it has %d multiplicities for %d knots", repeats.count, values.count);
    long long filled = 0;
    for (int i = 0; i < values.count; i++) {
        double knot = cb_step_number(file, values.items[i]);
        for (int k = cb_step_count(file, repeats.items[i], 2 * CB_MAX_ORDER); k > 0; k--, filled++)
            if (filled < needed) knots[filled] = knot;
    }
    if (filled != needed)
        CB_STEP_FAIL(file, "it has %lld knots, but its degree and control points need %d", filled, needed);
}

static double implied_knot(cb_step_type type, int degree, int count, int index) {
    if (type == STEP_UNIFORM_CURVE || type == STEP_UNIFORM_SURFACE) return index - degree;
    if (type == STEP_BEZIER_CURVE || type == STEP_BEZIER_SURFACE)
        return cb_min_int(cb_max_int(index - 1, 0) / degree, (count - 1) / degree);
    return cb_clamp(index - degree, 0, count - degree);
}

// `written` is NULL, or points to the multiplicities, which the knots follow after `stride` attributes.
static cb_basis read_basis(cb_step_file *file, cb_step_type type, cb_step_value degree, int count,
                           const cb_step_value *written, int stride) {
    cb_basis basis = {cb_step_count(file, degree, CB_MAX_DEGREE), count, NULL};
    if (basis.degree < 1) CB_STEP_FAIL(file, "the degree is 0");
    if ((type == STEP_BEZIER_CURVE || type == STEP_BEZIER_SURFACE) && (count - 1) % basis.degree)
        CB_STEP_FAIL(file, "%d control points do not make Bezier pieces of degree %d", count, basis.degree);
    int needed = count + basis.degree + 1;
    double *knots = CB_NEW(file->scratch, double, needed);
    if (written) write_knots(file, written[0], written[stride], knots, needed);
    for (int i = 0; !written && i < needed; i++) knots[i] = implied_knot(type, basis.degree, count, i);
    basis.knots = knots;
    return basis;
}

static const cb_step_value *row_of(cb_step_file *file, cb_step_value row, int count) {
    if (cb_step_list(file, row).count != count)
        CB_STEP_FAIL(file, "a list of control points or weights has %d members instead of %d", row.count, count);
    return row.items;
}

const cb_curve *cb_step_spline_curve(cb_step_file *file, cb_step_entity *entity) {
    const cb_step_value *at = cb_step_attributes(file, entity);
    int count = cb_step_list(file, at[2]).count;
    cb_basis basis =
        read_basis(file, entity->type, at[1], count, entity->type == STEP_B_SPLINE_CURVE_WITH_KNOTS ? at + 6 : NULL, 1);
    cb_step_value rational = cb_step_part(file, entity, "RATIONAL_B_SPLINE_CURVE");
    const cb_step_value *row = rational.count ? row_of(file, rational.items[0], count) : NULL;
    cb_vec3 *points = CB_NEW(file->scratch, cb_vec3, count);
    double *weights = row ? CB_NEW(file->scratch, double, count) : NULL;
    for (int i = 0; i < count; i++) {
        points[i] = cb_step_point(file, at[2].items[i]);
        if (row) weights[i] = cb_step_number(file, row[i]);
    }
    return cb_curve_new(file->arena, basis, points, weights);
}

const cb_surface *cb_step_spline_surface(cb_step_file *file, cb_step_entity *entity) {
    const cb_step_value *at = cb_step_attributes(file, entity);
    int u_count = cb_step_list(file, at[3]).count, v_count = u_count ? cb_step_list(file, at[3].items[0]).count : 0;
    for (int i = 0; i < u_count; i++) row_of(file, at[3].items[i], v_count);
    bool written = entity->type == STEP_B_SPLINE_SURFACE_WITH_KNOTS;
    cb_basis u = read_basis(file, entity->type, at[1], u_count, written ? at + 8 : NULL, 2);
    cb_basis v = read_basis(file, entity->type, at[2], v_count, written ? at + 9 : NULL, 2);
    cb_step_value rational = cb_step_part(file, entity, "RATIONAL_B_SPLINE_SURFACE");
    const cb_step_value *rows = rational.count ? row_of(file, rational.items[0], u_count) : NULL;
    cb_vec3 *points = CB_NEW(file->scratch, cb_vec3, u_count * v_count);
    double *weights = rows ? CB_NEW(file->scratch, double, u_count *v_count) : NULL;
    for (int i = 0; i < u_count; i++) {
        const cb_step_value *row = rows ? row_of(file, rows[i], v_count) : NULL;
        for (int j = 0; j < v_count; j++) {
            points[i + j * u_count] = cb_step_point(file, at[3].items[i].items[j]);
            if (row) weights[i + j * u_count] = cb_step_number(file, row[j]);
        }
    }
    return cb_surface_new(file->arena, u, v, points, weights);
}
