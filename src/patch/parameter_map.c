// A patch as the paper's double mapping into the (u,v) of its face.
#include "nurbs/jacobian.h"
#include "patch/patches.h"
#include "patch/sampling.h"

enum { DEGREE = 5, MOST_SPANS = 16 };

// Row by row from the middle of the region, so that (u,v) stays continuous across a seam.
static cb_vec2 follow(const cb_chart *chart, cb_vec2 at, cb_vec2 near, double precision) {
    const cb_carrier *carrier = &chart->region->carrier;
    if (chart->kind != CB_CHART_FLAT) return cb_carrier_unwrap(carrier, cb_chart_uv(chart, at), near);
    cb_carrier_project(carrier, cb_chart_point(chart, at), precision, &near);
    return near;
}

static const cb_surface *try_spans(cb_arena *arena, const cb_layout *layout, const cb_subsurface *subsurface,
                                   int degree, int spans) {
    const cb_chart *chart = cb_subsurface_chart(layout, subsurface);
    const cb_tolerances *tolerances = &layout->model->tolerances;
    double breaks[MOST_SPANS + 1];
    for (int i = 0; i <= spans; i++) breaks[i] = (double)i / spans;
    const cb_sampling *along = cb_sampling_new(arena, degree, breaks, spans + 1, 1);
    int width = along->count;
    cb_vec2 *places = CB_NEW(arena, cb_vec2, width * width);
    cb_coons_grid(&subsurface->map, along->t, width, along->t, width, places);
    cb_vec3 *uv = CB_NEW(arena, cb_vec3, width * width),
            *net = CB_NEW(arena, cb_vec3, along->basis.count * along->basis.count);
    for (int i = 0; i < width * width; i++)
        uv[i] = cb_lift(follow(chart, places[i], i ? cb_flat(uv[i % width ? i - 1 : i - width]) : chart->centre,
                               tolerances->solve));
    cb_fitter_net(arena, along->fitter, along->fitter, uv, net);
    const cb_surface *map = cb_surface_new(arena, along->basis, along->basis, net, NULL);
    cb_surface_grid(arena, map, along->t, width, along->t, width, uv, NULL, NULL);
    for (int i = 0; i < width * width; i++)
        if (cb_distance(cb_carrier_point(&chart->region->carrier, cb_flat(uv[i])), cb_chart_point(chart, places[i])) >
            tolerances->sliver)
            return NULL;
    if (chart->region->reversed) map = cb_surface_transpose(arena, map);
    return cb_prove_planar_jacobian(arena, map, NULL) ? map : NULL;
}

const cb_surface *cb_patch_parameter_map(cb_arena *arena, const cb_patches *patches, int index) {
    cb_patch_source source = patches->sources[index];
    const cb_surface *map = NULL;
    for (int degree = 1, spans = 1; !map && spans <= MOST_SPANS;) {
        cb_arena *scratch = cb_arena_child(arena);
        map = try_spans(scratch, source.layout, source.subsurface, degree, spans);
        if (map) map = cb_surface_from_weighted(arena, map->basis[0], map->basis[1], map->points);
        cb_arena_free(scratch);
        if (degree < DEGREE)
            degree += 2;
        else
            spans *= 2;
    }
    return map;
}
