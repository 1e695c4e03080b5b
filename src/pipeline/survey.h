// The figures of a mesh, from its elements as they are, curved or flat.
#ifndef CB_SURVEY_H
#define CB_SURVEY_H

#include "formats/writer.h"
#include "mesh/mesh.h"
#include "nurbs/quadrature.h"

// Over the elements from `first` up to `end`.
void cb_integrate_elements(cb_arena *arena, const c2b_mesh *mesh, int first, int end, cb_integrand *add, void *sums);

typedef struct cb_survey {
    double area, volume;                   // the volume is that of the closed shells
    c2b_element_figure deviation, quality; // the worst of each
} cb_survey;

// `mesh` is `made` as it is published.
cb_survey cb_survey_mesh(cb_arena *arena, const cb_model *model, const c2b_mesh *mesh, const cb_mesh *made);

#endif
