// Strips and patches are fitted in turn, until no patch asks for a finer strip.
#include "patch/patches.h"

#include "base/parallel.h"
#include "nurbs/quadrature.h"
#include "patch/interior.h"
#include "patch/joints.h"

// A refinement stalls if it leaves more than this share of the error.
static const double PROGRESS = 0.9;
// A patch that still fails after so many refinements, stalls in a row or folds, or with so many spans, is singular.
enum { MOST_FAILURES = 32, MOST_STALLS = 5, MOST_FOLDS = 8, MOST_SPANS = 20000 };
// If so many patches of merged faces fold at once, it is quicker to convert the faces apart.
enum { MOST_MERGED_FOLDS = 32 };

typedef struct patch_state {
    cb_interior fit;
    cb_measures measures;
    const cb_sampling *along[2]; // in which it was last fitted
    int failures, stalls, folds;
    double least_error;
} patch_state;

typedef struct fitting {
    const cb_layout *layout;
    cb_strip_fits fits;
    patch_state *patches;
    cb_vec3 *apexes; // by shell: a point of it, from which its volume is measured
    cb_ints due_strips, due_patches;
} fitting;

static const cb_region *region_of(const cb_layout *layout, int patch) {
    return &layout->model->regions.items[layout->subsurfaces.items[patch].region];
}

static cb_vec3 side_middle(const cb_layout *layout, const cb_side *side) {
    cb_vec3 point;
    cb_side_points(layout, side, &(double){0.5}, 1, &point);
    return point;
}

static cb_strip_fit *strip_along(const fitting *self, int patch, int axis) {
    return &self->fits
                .strips[self->layout->sides.items[self->layout->subsurfaces.items[patch].sides[cb_place_along(axis, 0)]]
                            .strip];
}

static void fit_due_strip(cb_arena *arena, int index, void *data) {
    const fitting *self = data;
    cb_fit_strip(arena, &self->fits, self->due_strips.items[index]);
}

static void fit_due_patch(cb_arena *arena, int index, void *data) {
    const fitting *self = data;
    patch_state *patch = &self->patches[self->due_patches.items[index]];
    for (int axis = 0; axis < 2; axis++)
        patch->along[axis] = strip_along(self, self->due_patches.items[index], axis)->sampling;
    patch->fit = cb_fit_interior(arena, &self->fits, self->due_patches.items[index]);
}

static void measure_patch(cb_arena *arena, int index, void *data) {
    const fitting *self = data;
    patch_state *patch = &self->patches[index];
    patch->measures = (cb_measures){.apex = self->apexes[region_of(self->layout, index)->shell]};
    cb_integrate_surface(arena, patch->fit.surface, cb_add_measures, &patch->measures);
}

// A patch that has passed waits until no other fails, since its strips may be refined again.
static void find_due_patches(cb_arena *arena, fitting *self) {
    self->due_patches.count = 0;
    for (int stale = 0; stale < 2 && !self->due_patches.count; stale++)
        for (int i = 0; i < self->layout->subsurfaces.count; i++) {
            const patch_state *patch = &self->patches[i];
            if (stale ? patch->along[0] != strip_along(self, i, 0)->sampling ||
                            patch->along[1] != strip_along(self, i, 1)->sampling
                      : !patch->fit.surface)
                CB_PUSH(arena, self->due_patches, i);
        }
}

static void fit_sides_of_due_patches(cb_arena *arena, fitting *self, cb_faults *faults) {
    const cb_layout *layout = self->layout;
    self->due_strips.count = 0;
    for (int i = 0; i < 4 * self->due_patches.count; i++) {
        int side = layout->subsurfaces.items[self->due_patches.items[i / 4]].sides[i % 4];
        cb_strip_fit *strip = &self->fits.strips[layout->sides.items[side].strip];
        if (!strip->wanted.count) CB_PUSH(arena, self->due_strips, layout->sides.items[side].strip);
        CB_PUSH(arena, strip->wanted, side);
    }
    cb_parallel(arena, self->due_strips.count, fit_due_strip, self);
    for (int i = 0; i < self->due_strips.count; i++) {
        int trouble = self->fits.strips[self->due_strips.items[i]].trouble;
        if (!trouble) continue;
        const cb_side *side = &layout->sides.items[trouble - 1];
        CB_PUSH(arena, *faults,
                (cb_fault){region_of(layout, side->users[0] / 4)->face, side_middle(layout, side),
                           "no spline follows the face here within the tolerance"});
    }
}

static void mark_strips(cb_arena *arena, fitting *self, cb_faults *faults) {
    const cb_layout *layout = self->layout;
    for (int i = 0, merged_folds = 0; i < self->due_patches.count && merged_folds <= MOST_MERGED_FOLDS; i++) {
        int index = self->due_patches.items[i], spans = 1;
        patch_state *patch = &self->patches[index];
        if (patch->fit.surface) continue;
        bool at_limit = !patch->fit.marks[0].count && !patch->fit.marks[1].count;
        for (int axis = 0; axis < 2; axis++) {
            cb_strip_fit *strip = strip_along(self, index, axis);
            spans *= cb_sampling_spans(strip->sampling);
            for (int k = 0; k < patch->fit.marks[axis].count; k++) {
                at_limit |= !cb_strip_can_refine(strip, patch->fit.marks[axis].items[k]);
                CB_PUSH(arena, strip->marks, patch->fit.marks[axis].items[k]);
            }
        }
        patch->folds += patch->fit.folds;
        if (!patch->fit.folds) {
            bool gains = patch->least_error == 0 || patch->fit.error < PROGRESS * patch->least_error;
            patch->stalls = gains ? 0 : patch->stalls + 1;
            if (gains) patch->least_error = patch->fit.error;
        }
        merged_folds += patch->fit.folds && region_of(layout, index)->merged.count;
        at_limit |= merged_folds > MOST_MERGED_FOLDS;
        if (++patch->failures > MOST_FAILURES || patch->stalls > MOST_STALLS || patch->folds > MOST_FOLDS ||
            spans > MOST_SPANS || at_limit)
            CB_PUSH(arena, *faults,
                    (cb_fault){region_of(layout, index)->face, patch->fit.worst,
                               patch->fit.folds ? "the patch that fits the face folds here"
                                                : "no patch follows the face here within the tolerance"});
    }
}

static void note_deviation(cb_patches *patches, double deviation, cb_vec3 at) {
    if (deviation <= patches->deviation) return;
    patches->deviation = deviation;
    patches->deviation_at = at;
}

// A closed shell whose volume has the wrong sign would give a solver wrong answers, whatever sewing believed.
static void sum_up(cb_arena *arena, const fitting *self, cb_patches *patches, cb_faults *faults) {
    const cb_layout *layout = self->layout;
    cb_measures *shells = CB_NEW(arena, cb_measures, layout->model->shells.count);
    for (int i = 0; i < layout->subsurfaces.count; i++) {
        const patch_state *patch = &self->patches[i];
        patches->surfaces[i] = patch->fit.surface;
        note_deviation(patches, patch->fit.deviation, patch->fit.worst);
        shells[region_of(layout, i)->shell].area += patch->measures.area;
        shells[region_of(layout, i)->shell].volume += patch->measures.volume;
    }
    for (int i = 0; i < layout->sides.count; i++) {
        const cb_side *side = &layout->sides.items[i];
        double deviation =
            self->fits.sides[i].error + (side->edge < 0 ? 0 : layout->model->edges.items[side->edge].gap);
        if (deviation > patches->deviation) note_deviation(patches, deviation, side_middle(layout, side));
    }
    for (int r = 0; r < layout->model->regions.count; r++) {
        const cb_region *region = &layout->model->regions.items[r];
        cb_shell shell = layout->model->shells.items[region->shell];
        cb_measures *sums = &shells[region->shell];
        double flat =
            layout->model->tolerances.point * sums->area / 2; // two sheets that coincide enclose only rounding
        if (shell.closed && (shell.cavity ? sums->volume > flat : sums->volume < -flat))
            CB_PUSH(arena, *faults,
                    (cb_fault){region->face, self->apexes[region->shell],
                               "the closed shell of this face has no clear outside"});
        patches->area += sums->area;
        patches->volume += shell.closed ? sums->volume : 0;
        *sums = (cb_measures){0};
    }
}

const cb_patches *cb_fit_patches(cb_arena *arena, const cb_layout *layout, int degree, bool rational,
                                 cb_faults *faults) {
    int count = layout->subsurfaces.count, before = faults->count;
    fitting self = {layout, cb_strip_fits_new(arena, layout, degree, rational), CB_NEW(arena, patch_state, count),
                    .apexes = CB_NEW(arena, cb_vec3, layout->model->shells.count)};
    for (find_due_patches(arena, &self); self.due_patches.count; find_due_patches(arena, &self)) {
        fit_sides_of_due_patches(arena, &self, faults);
        if (faults->count > before) return NULL;
        cb_parallel(arena, self.due_patches.count, fit_due_patch, &self);
        mark_strips(arena, &self, faults);
        if (faults->count > before) return NULL;
    }
    for (int i = 0; i < count; i++)
        self.apexes[region_of(layout, i)->shell] = cb_unweighted(self.patches[i].fit.surface->points[0]);
    cb_parallel(arena, count, measure_patch, &self);
    cb_patches *patches = CB_NEW(arena, cb_patches, 1);
    *patches = (cb_patches){.surfaces = CB_NEW(arena, const cb_surface *, count)};
    cb_link_patches(arena, layout, patches);
    sum_up(arena, &self, patches, faults);
    return faults->count > before ? NULL : patches;
}
