// The figures of a mesh, from its elements as they are, curved or flat.
#ifndef CB_SURVEY_H
#define CB_SURVEY_H

#include "formats/writer.h"
#include "nurbs/quadrature.h"

// Over the elements from `first` up to `end`.
void cb_integrate_elements(cb_arena *arena, const c2b_mesh *mesh, int first, int end, cb_integrand *add, void *sums);

typedef struct cb_survey {
    double area, volume; // the volume is that of the closed shells
    // For each element, its distance from the CAD surface at the middle of the cell of nodes at its first corner, where
    // interpolation is least accurate.
    const double *deviations;
    c2b_element_figure deviation, quality; // the worst of each
} cb_survey;

// `regions` has the region of each element; those of one region are together.
cb_survey cb_survey_mesh(cb_arena *arena, const cb_model *model, const c2b_mesh *mesh, const int *regions);

#endif
