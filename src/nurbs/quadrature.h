// Gauss quadrature.
#ifndef CB_QUADRATURE_H
#define CB_QUADRATURE_H

#include "nurbs/surface.h"

typedef struct cb_gauss_point {
    double place, weight;
} cb_gauss_point;

// From 0 to 1. It is exact for polynomials below degree 2 * count.
const cb_gauss_point *cb_gauss_rule(cb_arena *arena, int count);

// `area` is along the normal, and as long as the area that the point stands for.
typedef void cb_integrand(cb_vec3 point, cb_vec3 area, void *sums);

typedef struct cb_measures {
    cb_vec3 apex;
    double area;
    double volume; // of the cone from the apex to the surface; positive if that faces away
} cb_measures;
cb_integrand cb_add_measures;

// These two take 8 points on each span, which is exact for the volume of a patch up to degree 5.
double cb_curve_length(cb_arena *arena, const cb_curve *curve);
void cb_integrate_surface(cb_arena *arena, const cb_surface *surface, cb_integrand *add, void *sums);

#endif
