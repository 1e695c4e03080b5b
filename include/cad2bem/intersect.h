// Where faces or surfaces meet: curves with their trimming curves, points of contact, and shared areas.
#ifndef CAD2BEM_INTERSECT_H
#define CAD2BEM_INTERSECT_H

#include <cad2bem/nurbs.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct c2b_intersection c2b_intersection;

// More kinds may come.
typedef enum c2b_contact_kind {
    C2B_CONTACT_CURVE,     // it ends on an edge, a pole or a singular point, or where it started
    C2B_CONTACT_POINT,     // the faces touch there, and on no curve
    C2B_CONTACT_OVERLAP,   // the faces share an area
    C2B_CONTACT_UNRESOLVED // something may be missing or wrong there
} c2b_contact_kind;

typedef struct c2b_contact {
    c2b_contact_kind kind;
    const c2b_place *places[2]; // on each face: the point, the middle of the curve, or a place of the area
    // The rest is for curves. These three share a parameter, which is nearly the length, and belong to the
    // intersection.
    const c2b_curve *curve;
    const c2b_curve *trims[2]; // (u, v, 0) on each face; across a seam it runs on beyond the domain
    double length;
    bool closed;
    bool tangent; // the faces have one tangent plane along it
} c2b_contact;

// Where the faces of a model meet, other than on the edges and vertices that sewing joins. It takes the options "tol",
// "gap", "threads" and "partial".
C2B_API c2b_status c2b_intersect_model(const c2b_model *model, const c2b_options *options,
                                       c2b_intersection **intersection, c2b_error *error);
// The surfaces are the faces 0 and 1. It takes the options "tol", "threads" and, for writing, "units".
C2B_API c2b_status c2b_intersect_surfaces(const c2b_surface *first, const c2b_surface *second,
                                          const c2b_options *options, c2b_intersection **intersection,
                                          c2b_error *error);
// Writes every "output" of the options, as IGES or VTU, or none.
C2B_API c2b_status c2b_intersection_write(const c2b_intersection *intersection, const c2b_options *options,
                                          c2b_error *error);
C2B_API void c2b_intersection_free(c2b_intersection *intersection);

// By kind, and then by faces. NULL past the end.
C2B_API const c2b_contact *c2b_intersection_contact(const c2b_intersection *intersection, int index);
// The model's warnings are among these, and one for each place that is unresolved.
C2B_API const char *c2b_intersection_warning(const c2b_intersection *intersection, int index);
// The time of intersecting and fitting, without reading and sewing.
C2B_API double c2b_intersection_seconds(const c2b_intersection *intersection);

#ifdef __cplusplus
}
#endif

#endif
