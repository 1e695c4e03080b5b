// Borders on their way to becoming edges.
#ifndef CB_PIECES_H
#define CB_PIECES_H

#include "model/region.h"

// A border, or the part of one between T-junctions.
typedef struct cb_piece {
    int region;
    cb_border border;
    double length;
    int partner;   // or -1
    bool same_way; // as the partner
    double gap;    // to the partner
    bool twisted;  // a join was refused, since the surface would have had only one side
    bool waiting;  // it has several equal matches, among which cb_settle_fans will choose
} cb_piece;
typedef CB_LIST(cb_piece) cb_pieces;

// Two pieces that coincide.
typedef struct cb_match {
    int a, b;
    bool same_way;
    bool doubtful; // the faces lie on top of each other, or the file's solid says that they do not belong together
    bool tried;    // to join them
    double gap;
} cb_match;
typedef CB_LIST(cb_match) cb_matches;

#endif
