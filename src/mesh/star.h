// The elements round one node, copied into vector registers so that many places of the node can be rated cheaply.
#ifndef CB_STAR_H
#define CB_STAR_H

#include "base/lanes.h"
#include "mesh/piece.h"

// Four elements. Going round each, the node is followed by `next`, and comes after `last`.
typedef struct cb_rays {
    cb_lanes3 next, last;   // from the node
    cb_lanes3 onward, back; // the side from `next`, and the side to `last`; one and the same in a triangle
    cb_lanes3 normal;       // as in cb_corners
    cb_lane_mask used, quadrilateral;
} cb_rays;

enum { CB_MOST_RAYS = 8 };

// Begin one with cb_empty_star.
typedef struct cb_star {
    int count;
    bool astride;  // one of the elements is, so the ratings hold only very near
    bool too_many; // some elements found no room, so the node must stay
    cb_rays rays[CB_MOST_RAYS];
} cb_star;

typedef struct cb_rating {
    double cost;
    bool poor;  // a corner is below CB_POOR_TRIANGLE or CB_POOR_QUADRILATERAL
    bool sound; // every corner is convex
} cb_rating;

static inline void cb_empty_star(cb_star *star) {
    star->count = 0;
    star->astride = star->too_many = false;
}
// The piece's elements must be indexed. A node of an edge has elements in several pieces.
void cb_add_to_star(cb_star *star, const cb_piece *piece, int node);
// With the node moved by this much, and the normals as they were.
cb_rating cb_rate_star(const cb_star *star, cb_vec3 move);

#endif
