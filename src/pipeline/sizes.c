#include "pipeline/sizes.h"

#include "pipeline/bodies.h"

enum { USUAL_PER_WAVELENGTH = 6 };

static bool is_called(const cb_conversion *conversion, int region, const char *pattern) {
    const cb_face *face = conversion->model->regions.items[region].face;
    const char *const names[] = {conversion->groups.names.items[conversion->groups.of_region[region]], face->group,
                                 face->name, face->body_name};
    for (int i = 0; i < CB_COUNT(names); i++)
        if (cb_name_matches(pattern, names[i])) return true;
    return false;
}

cb_mesh_options cb_mesh_request(cb_arena *arena, const c2b_options *options, const cb_plan *plan,
                                const cb_conversion *conversion) {
    cb_mesh_options request = {options->size, options->per_circle, plan->corner_count, cb_max_int(1, options->order),
                               NULL};
    double longest = INFINITY;
    if (options->wavelength > 0) {
        longest = options->wavelength / (options->per_wavelength ? options->per_wavelength : USUAL_PER_WAVELENGTH);
        request.size = request.size > 0 ? cb_min(request.size, longest) : longest;
    } else if (options->per_wavelength) {
        cb_fail(arena, C2B_ERROR_USAGE, "--per-wavelength needs a --wavelength");
    }
    if (!options->named_sizes.count) return request;
    double *sizes = CB_NEW(arena, double, conversion->model->regions.count);
    for (int i = 0; i < options->named_sizes.count; i++) {
        cb_named_size named = options->named_sizes.items[i];
        bool used = false;
        for (int r = 0; r < conversion->model->regions.count; r++) {
            if (!is_called(conversion, r, named.name)) continue;
            sizes[r] = cb_min(named.size, longest);
            used = true;
        }
        if (!used) cb_fail(arena, C2B_ERROR_USAGE, "--size: no group, face or body is called '%s'", named.name);
    }
    request.region_sizes = sizes;
    return request;
}
