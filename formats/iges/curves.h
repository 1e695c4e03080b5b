// IGES curves as chains of NURBS pieces that remember the file's parameter.
#ifndef CB_IGES_CURVES_H
#define CB_IGES_CURVES_H

#include "formats/iges/file.h"

// How the file's parameter runs along a piece. It always has the same range as that of the NURBS.
typedef enum cb_iges_pace {
    CB_IGES_OWN_PACE,
    CB_IGES_ANGLE_PACE, // the angle of a cb_arc
    CB_IGES_SECANT_PACE // the t of (sec t, tan t) on a cb_hyperbola
} cb_iges_pace;

typedef struct cb_iges_piece {
    const cb_curve *curve;
    cb_iges_pace pace;
    bool reversed;
    double before; // the sum of the ranges of the pieces before it
} cb_iges_piece;
typedef CB_LIST(cb_iges_piece) cb_iges_pieces;

typedef struct cb_iges_curve {
    cb_iges_pieces pieces; // at least one, end to start
    double start, range;   // of the file's parameter
} cb_iges_curve;

bool cb_iges_is_curve(int type);
// A curve or point that `user` refers to, moved by its own matrix.
const cb_iges_curve *cb_iges_read_curve(const cb_iges_record *user, cb_iges_entity *entity);
const cb_iges_curve *cb_iges_single(cb_arena *arena, const cb_curve *curve, cb_iges_pace pace);
// One NURBS on the domain from < to.
const cb_curve *cb_iges_join(cb_arena *arena, const cb_iges_curve *curve, double from, double to);
// From a share of the file's range to the share of the joined curve's domain that has the same point.
double cb_iges_warp(const cb_iges_curve *curve, double share);
bool cb_iges_is_warped(const cb_iges_curve *curve);

// The entities behind cb_iges_read_curve, before their matrix.
const cb_iges_curve *cb_iges_arc(cb_iges_record *record);
const cb_iges_curve *cb_iges_conic(cb_iges_record *record);
const cb_iges_curve *cb_iges_offset_curve(cb_iges_record *record);

#endif
