#include "patch/detail.h"

enum { MOST_DETAIL = 400, DETAIL_STEPS = 4 };

static int knots_between(const cb_basis *basis, double a, double b) {
    int count = 0;
    for (int i = cb_basis_span(basis, cb_min(a, b)), last = cb_basis_span(basis, cb_max(a, b)); i < last; i++)
        count += basis->knots[i + 1] > basis->knots[i];
    return count;
}

// How many spans of the surface, in u and in v, the middle line of a subsurface crosses.
static void count_spans(const cb_layout *layout, const cb_subsurface *subsurface, int axis, int counts[2]) {
    const cb_chart *chart = cb_subsurface_chart(layout, subsurface);
    const cb_carrier *carrier = &chart->region->carrier;
    counts[0] = counts[1] = 1;
    if (chart->kind == CB_CHART_FLAT) return;
    cb_vec2 last = {0, 0};
    for (int i = 0; i <= DETAIL_STEPS; i++) {
        cb_vec2 uv =
            cb_chart_uv(chart, cb_coons_point(&subsurface->map, cb_on_axis2(axis, (double)i / DETAIL_STEPS, 0.5)));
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
}

// Where both lines cross the same spans, one of them need not see them all.
void cb_subsurface_detail(const cb_layout *layout, const cb_subsurface *subsurface, int details[2]) {
    int counts[2][2];
    for (int axis = 0; axis < 2; axis++) {
        count_spans(layout, subsurface, axis, counts[axis]);
        details[axis] = cb_min_int(cb_max_int(counts[axis][0], counts[axis][1]), MOST_DETAIL);
    }
    double cells = (double)cb_max_int(counts[0][0], counts[1][0]) * cb_max_int(counts[0][1], counts[1][1]);
    int finer = details[1] > details[0];
    details[!finer] = (int)cb_min(details[!finer], ceil(cells / details[finer]));
}

int cb_side_detail(const cb_layout *layout, const cb_side *side) {
    if (side->edge < 0) {
        int counts[2];
        count_spans(layout, &layout->subsurfaces.items[side->users[0] / 4], side->users[0] % 4 < CB_V_LOW, counts);
        return cb_min_int(cb_max_int(counts[0], counts[1]), MOST_DETAIL);
    }
    return cb_min_int(1 + knots_between(&layout->model->edges.items[side->edge].curve->basis, side->from, side->to),
                      MOST_DETAIL);
}
