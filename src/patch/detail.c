#include "patch/detail.h"

enum { MOST_DETAIL = 400, DETAIL_STEPS = 4 };

static int knots_between(const cb_basis *basis, double a, double b) {
    int count = 0;
    for (int i = cb_basis_span(basis, cb_min(a, b)), last = cb_basis_span(basis, cb_max(a, b)); i < last; i++)
        count += basis->knots[i + 1] > basis->knots[i];
    return count;
}

// How many spans of the surface the middle line of a subsurface crosses.
int cb_subsurface_detail(const cb_layout *layout, const cb_subsurface *subsurface, int axis) {
    const cb_chart *chart = cb_subsurface_chart(layout, subsurface);
    const cb_carrier *carrier = &chart->region->carrier;
    if (chart->kind == CB_CHART_FLAT) return 1;
    int counts[2] = {1, 1};
    cb_vec2 last = {0, 0};
    for (int i = 0; i <= DETAIL_STEPS; i++) {
        cb_vec2 uv =
            cb_chart_uv(chart, cb_subsurface_place(subsurface, cb_on_axis2(axis, (double)i / DETAIL_STEPS, 0.5)));
        uv = cb_carrier_wrap(carrier, uv);
        for (int k = 0; i > 0 && k < 2; k++) {
            const cb_basis *basis = &carrier->surface->basis[k];
            int crossed = knots_between(basis, cb_at2(last, k), cb_at2(uv, k));
            bool over_seam =
                cb_at2(carrier->period, k) > 0 && fabs(cb_at2(cb_sub2(uv, last), k)) > cb_at2(carrier->period, k) / 2;
            counts[k] +=
                over_seam ? knots_between(basis, cb_basis_start(basis), cb_basis_end(basis)) - crossed : crossed;
        }
        last = uv;
    }
    return cb_min_int(cb_max_int(counts[0], counts[1]), MOST_DETAIL);
}

int cb_side_detail(const cb_layout *layout, const cb_side *side) {
    if (side->edge < 0)
        return cb_subsurface_detail(layout, &layout->subsurfaces.items[side->users[0] / 4],
                                    side->users[0] % 4 < CB_V_LOW);
    return cb_min_int(1 + knots_between(&layout->model->edges.items[side->edge].curve->basis, side->from, side->to),
                      MOST_DETAIL);
}
