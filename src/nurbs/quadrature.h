// Gauss quadrature with 8 points on each span, which is exact for polynomials up to degree 15.
#ifndef CB_QUADRATURE_H
#define CB_QUADRATURE_H

#include "nurbs/surface.h"

double cb_curve_length(cb_arena *arena, const cb_curve *curve);

// `area` is along Su x Sv, and as long as the area that the point stands for.
typedef void cb_integrand(cb_vec3 point, cb_vec3 area, void *sums);
void cb_integrate_surface(cb_arena *arena, const cb_surface *surface, cb_integrand *add, void *sums);

#endif
