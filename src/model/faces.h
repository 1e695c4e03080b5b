// What a reader hands over: loose trimmed faces, placed and in one unit of length.
#ifndef CB_FACES_H
#define CB_FACES_H

#include "nurbs/surface.h"

typedef struct cb_trim {
    const cb_curve *curve;
    bool reversed; // the loop runs against the curve
    int edge;      // above 0: the file's number for this edge, the same in both faces of one body that share it
} cb_trim;
typedef CB_LIST(cb_trim) cb_trims;

// A closed boundary, given in space, in the (u,v) plane of the face's NURBS surface, or in both. The two lists need not
// have the same pieces. Seams and sides along a pole may be present or left out. Along a closed axis (u,v) may leave
// the domain.
typedef struct cb_loop {
    cb_trims space, plane;
} cb_loop;

// What the loops say about the side on which the material lies.
typedef enum cb_bounds {
    CB_BOUNDS_HOLES,       // the whole surface, less the loops if there are any; directions mean nothing
    CB_BOUNDS_OUTER_FIRST, // the first loop is the outer one; directions mean nothing
    CB_BOUNDS_UNORDERED,   // one of the loops is the outer one; directions mean nothing
    CB_BOUNDS_DIRECTED     // to the left of each loop, seen from Su x Sv; without loops, the whole surface
} cb_bounds;

typedef struct cb_face {
    const cb_surface *surface;
    CB_LIST(cb_loop) loops;
    cb_bounds bounds;
    // The paper's double mapping: each maps its domain into (u,v), with z = 0. If there are any, they are the face.
    CB_LIST(const cb_surface *) subsurfaces;
    bool reversed;      // the file says that the outside is against Su x Sv
    int body;           // above 0: the solid, shell or group in which the file puts the face; one for each instance
    bool solid;         // the file says that this body is closed, so it is never sewn to another
    const char *file;   // the path as the user gave it
    const char *entity; // what finds the face in that file: "entity 144 at D17", "#231", "line 12"
    const char *name;   // UTF-8 or NULL, as are the next two
    const char *group;  // the named group that becomes the face's physical group
    const char *body_name;
    bool coloured;
    cb_vec3 colour; // red, green and blue from 0 to 1
} cb_face;

// How often a kind of entity occurs in a file.
typedef struct cb_tally {
    const char *kind;
    int read, skipped;
} cb_tally;

typedef struct cb_faces {
    CB_LIST(cb_face) list;
    double unit;          // in metres
    int body_count;       // the highest `body`
    const char *exporter; // UTF-8 or NULL
    CB_LIST(cb_tally) tallies;
    // One message for each face, solid or part that the file has but that could not be read, with file, entity and
    // cause.
    CB_LIST(const char *) lost;
} cb_faces;

#endif
