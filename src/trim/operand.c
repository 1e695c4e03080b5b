#include "trim/operand.h"

#include "base/parallel.h"

// A border may bulge beyond its track by this share of the region's domain.
static const double MARGIN = 0.05;
// A region that ends within this share of its domain of a knot ends on it.
static const double ON_KNOT = 1e-4;

// A short edge reaches no further than this share of its length.
static const double LOOSEST = 0.02;

// Goes from `end` by `margin`, but not over a knot at which the region ends, since the surface may have a crease there.
static double widened(const cb_basis *basis, double end, double margin) {
    for (int i = basis->degree + 1; i + basis->degree <= basis->count; i++)
        if (basis->knots[i] == basis->knots[i + basis->degree - 1] &&
            fabs(basis->knots[i] - end) <= fabs(margin) * ON_KNOT / MARGIN)
            return basis->knots[i];
    return end + margin;
}

static void cut_down(cb_arena *arena, cb_box domain, int axis, cb_carrier *carrier) {
    const cb_basis *basis = &carrier->surface->basis[axis];
    double start = cb_basis_start(basis), end = cb_basis_end(basis), period = cb_at2(carrier->period, axis);
    double from = cb_at(domain.low, axis), to = cb_at(domain.high, axis), margin = MARGIN * (to - from);
    from = widened(basis, from, -margin);
    to = widened(basis, to, margin);
    if (period > 0 && (from <= start || to >= end)) return;
    from = cb_max(from, start);
    to = cb_min(to, end);
    if (!(from < to) || (from == start && to == end)) return;
    *carrier = cb_carrier_restrict(arena, carrier, axis, from, to);
}

typedef struct preparation {
    const cb_model *model;
    cb_operand *operands;
} preparation;

static void prepare(cb_arena *arena, int index, void *data) {
    const preparation *job = data;
    cb_operand *operand = &job->operands[index];
    operand->region = &job->model->regions.items[index];
    operand->field = cb_field_of_region(arena, job->model, index);
    operand->carrier = operand->region->carrier;
    for (int axis = 0; axis < 2; axis++) cut_down(arena, operand->field.domain, axis, &operand->carrier);
    operand->box = cb_box_widen(cb_surface_box(operand->carrier.surface), job->model->tolerances.sliver);
}

cb_operand *cb_operands(cb_arena *arena, const cb_model *model) {
    preparation job = {model, CB_NEW(arena, cb_operand, model->regions.count)};
    cb_parallel(arena, model->regions.count, prepare, &job);
    return job.operands;
}

void cb_loosen_edges(const cb_model *model, cb_operand *operands, bool free_too) {
    const cb_tolerances *tolerances = &model->tolerances;
    for (cb_operand *operand = operands; operand < operands + model->regions.count; operand++)
        for (int i = 0; i < operand->field.fences.count; i++) {
            cb_fence *fence = &operand->field.fences.items[i];
            const cb_edge *edge = &model->edges.items[fence->border.edge];
            bool is_free = free_too && edge->use_count == 1;
            if (!is_free && edge->gap <= tolerances->point) continue;
            double gap = is_free ? cb_min(tolerances->gap, LOOSEST * cb_curve_end(edge->curve)) : 0;
            *fence = cb_fence_new(fence->border, cb_max(fence->reach, gap), tolerances);
            fence->loose = true;
            operand->box = cb_box_join(operand->box, fence->box);
        }
}
