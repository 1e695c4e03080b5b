// NURBS curves and surfaces, fits through points, closest points, and the hits of lines.
//
// A point is three doubles in a row. In a net or a grid, u runs fastest. Handles never change once made, so threads may
// share them, and none needs another to stay alive. A wrong argument is a C2B_ERROR_USAGE.
#ifndef CAD2BEM_NURBS_H
#define CAD2BEM_NURBS_H

#include <cad2bem/cad2bem.h>

#ifdef __cplusplus
extern "C" {
#endif

// Bases. This struct will not grow.

typedef struct c2b_basis {
    int degree, count;   // count > degree, and the degree is from 1 to 64
    const double *knots; // count + degree + 1 that never fall; NULL for clamped, even knots from 0 to 1
} c2b_basis;

// The degree + 1 functions that may be non-zero at t, from function `first` on: their values, and then as many of each
// derivative up to `derivatives` (0 to 2).
C2B_API c2b_status c2b_basis_evaluate(const c2b_basis *basis, double t, int derivatives, int *first, double *values,
                                      c2b_error *error);
// The Greville anchor of each function.
C2B_API c2b_status c2b_basis_anchors(const c2b_basis *basis, double *anchors, c2b_error *error);

// Curves.

typedef struct c2b_curve c2b_curve;

// `weights` may be NULL. Unclamped knots are clamped, which changes the control points but not the curve.
C2B_API c2b_status c2b_curve_new(const c2b_basis *basis, const double *points, const double *weights, c2b_curve **curve,
                                 c2b_error *error);
C2B_API void c2b_curve_free(c2b_curve *curve);
C2B_API const c2b_basis *c2b_curve_basis(const c2b_curve *curve);
// wx, wy, wz and w of each control point.
C2B_API const double *c2b_curve_points(const c2b_curve *curve);
// Fills 3, 6 or 9 values for `derivatives` 0, 1 or 2: C, C', C''. Beyond its domain the curve continues its end span.
C2B_API void c2b_curve_evaluate(const c2b_curve *curve, double t, int derivatives, double *values);
// The same curve with more knots. Those that would be repeated more than `degree` times are left out.
C2B_API c2b_status c2b_curve_insert_knots(const c2b_curve *curve, const double *knots, int count, c2b_curve **result,
                                          c2b_error *error);
// Span k of the result has the Bezier points k * degree to (k + 1) * degree.
C2B_API c2b_status c2b_curve_bezier_form(const c2b_curve *curve, c2b_curve **result, c2b_error *error);

// Surfaces, likewise. Axis 0 is u and axis 1 is v.

typedef struct c2b_surface c2b_surface;

C2B_API c2b_status c2b_surface_new(const c2b_basis basis[2], const double *points, const double *weights,
                                   c2b_surface **surface, c2b_error *error);
C2B_API void c2b_surface_free(c2b_surface *surface);
// Both of them.
C2B_API const c2b_basis *c2b_surface_basis(const c2b_surface *surface);
C2B_API const double *c2b_surface_points(const c2b_surface *surface);
// Fills 3, 9 or 18 values: S, Su, Sv, Suu, Suv, Svv.
C2B_API void c2b_surface_evaluate(const c2b_surface *surface, double u, double v, int derivatives, double *values);
C2B_API c2b_status c2b_surface_insert_knots(const c2b_surface *surface, int axis, const double *knots, int count,
                                            c2b_surface **result, c2b_error *error);
C2B_API c2b_status c2b_surface_bezier_form(const c2b_surface *surface, c2b_surface **result, c2b_error *error);

// These write every "output" of the options in the XML format, and state their "units", or else metres.
C2B_API c2b_status c2b_curve_write(const c2b_curve *curve, const c2b_options *options, c2b_error *error);
C2B_API c2b_status c2b_surface_write(const c2b_surface *surface, const c2b_options *options, c2b_error *error);

// Fits, with all weights 1. With a control point for each point they interpolate; with fewer they are least squares.
//
// A basis without knots gets knots that suit the parameters. With a count of 0 as well, it interpolates a curve or a
// grid, and is one Bezier span for scattered points. Parameters that are NULL go by chord length from 0 to 1.
// `residuals`, unless NULL, gets the distance of each point from the fit at its parameters.
// Points that do not fix every control point are a C2B_ERROR_GEOMETRY.

C2B_API c2b_status c2b_fit_curve(const c2b_basis *basis, const double *points, int count, const double *parameters,
                                 double *residuals, c2b_curve **curve, c2b_error *error);
// count[0] * count[1] points; `u` has count[0] parameters and `v` has count[1].
C2B_API c2b_status c2b_fit_grid(const c2b_basis basis[2], const double *points, const int count[2], const double *u,
                                const double *v, double *residuals, c2b_surface **surface, c2b_error *error);
// `u` and `v` each have a parameter for every point, and must be given.
C2B_API c2b_status c2b_fit_scattered(const c2b_basis basis[2], const double *points, int count, const double *u,
                                     const double *v, double *residuals, c2b_surface **surface, c2b_error *error);

// A target is a surface, the trimmed faces of a model, or the patches of a result, prepared for many queries.

typedef struct c2b_target c2b_target;
typedef struct c2b_places c2b_places;

typedef struct c2b_place {
    int face;                         // its index in the model, or that of the patch; 0 for a surface
    const char *file, *entity, *name; // what finds that face, or NULL; they last as long as the target
    double uv[2], point[3];
    double distance; // of a closest point
    double t, t_end; // of a hit, which is at origin + t direction. The line lies within the face from t to t_end.
    bool tangent;    // the line touches the face, or lies within it
} c2b_place;

C2B_API c2b_status c2b_target_of_surface(const c2b_surface *surface, c2b_target **target, c2b_error *error);
// It takes the options "tol", "gap" and "threads". A face that cannot be used is an error, or with "partial" a warning.
C2B_API c2b_status c2b_target_of_model(const c2b_model *model, const c2b_options *options, c2b_target **target,
                                       c2b_error *error);
// The patches of a result, which are not kept.
C2B_API c2b_status c2b_target_of_result(const c2b_result *result, c2b_target **target, c2b_error *error);
C2B_API void c2b_target_free(c2b_target *target);
// The model's warnings are among these.
C2B_API const char *c2b_target_warning(const c2b_target *target, int index);

// For each point, the closest place of the whole target.
C2B_API c2b_status c2b_closest(const c2b_target *target, const double *points, int count, c2b_places **places,
                               c2b_error *error);
// Every hit with from <= t <= to, by rising t; the bounds may be infinite. An edge is hit once for each of its faces.
C2B_API c2b_status c2b_pierce(const c2b_target *target, const double origin[3], const double direction[3], double from,
                              double to, c2b_places **places, c2b_error *error);
// NULL past the end.
C2B_API const c2b_place *c2b_places_at(const c2b_places *places, int index);
C2B_API void c2b_places_free(c2b_places *places);

// Tables of numbers, as people and spreadsheets save them.

typedef struct c2b_table c2b_table;

// `columns` names those that are wanted, as "x y z". A header with these names picks them; else they come in this
// order. `decimal_mark` is '.', ',', or 0 to tell it from the file. It first checks the outputs of the options.
C2B_API c2b_status c2b_table_read(const char *path, const char *columns, char decimal_mark, const c2b_options *options,
                                  c2b_table **table, c2b_error *error);
C2B_API void c2b_table_free(c2b_table *table);
C2B_API int c2b_table_rows(const c2b_table *table);
// Row by row.
C2B_API const double *c2b_table_values(const c2b_table *table);

#ifdef __cplusplus
}
#endif

#endif
