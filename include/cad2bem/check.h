// Tests the trimming of a CAD model against the recomputed intersections of its surfaces.
#ifndef CAD2BEM_CHECK_H
#define CAD2BEM_CHECK_H

#include <cad2bem/cad2bem.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct c2b_check c2b_check;

typedef struct c2b_check_summary {
    int faces, edges, free_edges;
    int faults; // findings that are faults; the model passes if there is none
    double tolerance;
    double max_deviation, max_gap; // over all edges
} c2b_check_summary;

typedef struct c2b_finding_face {
    int index;                        // in the model
    const char *file, *entity, *name; // the name may be NULL
    double deviation;                 // of an edge: how far this face's trimming curve is from the recomputed one
} c2b_finding_face;

// An edge, sound or not, or something else that the check has found.
typedef struct c2b_finding {
    // "edge", "free_edge", "crack", "crossed_loops", "stray_loop", "piercing", "overlap", "contact", "sliver",
    // "duplicate" or "unresolved". More may come.
    const char *kind;
    bool fault;
    double size;                      // a length by which findings are ranked; for an edge, its deviation or gap
    double point[3];                  // where it is worst
    const c2b_finding_face *faces[2]; // the second may be NULL
    double length;                    // of an edge or a curve, else 0
    double gap;                       // between the faces at an edge
    bool smooth; // the intersection is ill-conditioned there, so each curve was measured against both surfaces
} c2b_finding;

// It takes the options "tol", "gap", "threads" and "partial". A fault in the model is a finding, not an error.
C2B_API c2b_status c2b_check_model(const c2b_model *model, const c2b_options *options, c2b_check **check,
                                   c2b_error *error);
// Writes the "report" of the options, if they name one.
C2B_API c2b_status c2b_check_write(const c2b_check *check, const c2b_options *options, c2b_error *error);
C2B_API void c2b_check_free(c2b_check *check);

C2B_API const c2b_check_summary *c2b_check_summarise(const c2b_check *check);
// The faults and then the rest, each by falling size. NULL past the end.
C2B_API const c2b_finding *c2b_check_finding(const c2b_check *check, int index);
// The model's warnings are among these.
C2B_API const char *c2b_check_warning(const c2b_check *check, int index);

#ifdef __cplusplus
}
#endif

#endif
