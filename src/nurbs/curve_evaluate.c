// Points and derivatives of curves.
#include "nurbs/curve.h"
#include "nurbs/kernel.h"

CB_KERNEL cb_curve_jet evaluate(int degree, const cb_curve *curve, double t, int derivatives) {
    int span = cb_find_span(&curve->basis, t);
    double values[3][CB_MAX_ORDER];
    cb_span_values(degree, &curve->basis, span, t, derivatives, values);
    const cb_vec4 *points = curve->points + span - degree;
    cb_quad point, first = {0}, second = {0};
    cb_combine(points, 1, values[0], degree, &point);
    if (derivatives > 0) cb_combine(points, 1, values[1], degree, &first);
    if (derivatives > 1) cb_combine(points, 1, values[2], degree, &second);
    if (curve->rational) {
        double inverse = 1 / point[3], slope = first[3];
        point /= point[3];
        if (derivatives > 0) first = (first - point * slope) * inverse;
        if (derivatives > 1) {
            second -= first * (2 * slope);
            second = (second - point * second[3]) * inverse;
        }
    }
    return (cb_curve_jet){cb_quad_xyz(&point), cb_quad_xyz(&first), cb_quad_xyz(&second)};
}

CB_WIDE static cb_vec3 curve_point(const cb_curve *curve, double t) {
    return CB_BY_DEGREE(evaluate, curve->basis.degree, curve, t, 0).point;
}

CB_WIDE static cb_curve_jet curve_jet(const cb_curve *curve, double t, int derivatives) {
    if (derivatives == 1) return CB_BY_DEGREE(evaluate, curve->basis.degree, curve, t, 1);
    return CB_BY_DEGREE(evaluate, curve->basis.degree, curve, t, 2);
}

cb_vec3 cb_curve_point(const cb_curve *curve, double t) {
    return curve_point(curve, t);
}

cb_curve_jet cb_curve_evaluate(const cb_curve *curve, double t, int derivatives) {
    if (derivatives == 0) return (cb_curve_jet){.point = curve_point(curve, t)};
    return curve_jet(curve, t, derivatives);
}
