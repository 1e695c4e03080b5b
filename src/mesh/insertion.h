// Adds nodes to a triangulation, which stays Delaunay as measured on the surface near each new node.
#ifndef CB_INSERTION_H
#define CB_INSERTION_H

#include "mesh/triangles.h"

// Takes a step in the chart to one in the tangent plane, with x along the chart's x: (xx x + xy y, yy y).
typedef struct cb_metric {
    double xx, xy, yy;
} cb_metric;

// The mean of two nodes, which may be the same.
cb_metric cb_metric_of(const cb_mesh_node *a, const cb_mesh_node *b);
static inline cb_vec2 cb_to_surface(cb_metric metric, cb_vec2 step) {
    return (cb_vec2){metric.xx * step.x + metric.xy * step.y, metric.yy * step.y};
}
static inline cb_vec2 cb_to_chart(cb_metric metric, cb_vec2 step) {
    double y = step.y / metric.yy;
    return (cb_vec2){(step.x - metric.xy * y) / metric.xx, y};
}

// Set the first three members and leave the others zero.
typedef struct cb_refinement {
    cb_triangles *mesh;
    const cb_size_field *field;
    double target;
    cb_doubles sizes; // the field at each node
    cb_ints pending;
} cb_refinement;

void cb_size_nodes(cb_refinement *self);

// A place, reached from a point of one triangle. Both are counted from the first node of `side`, in the chart.
typedef struct cb_proposal {
    int side;
    cb_vec2 start, place;
    cb_metric metric;
    double clearance; // from every node; half of it from the rim
} cb_proposal;

// Adds the last node, unless the way to it crosses the rim or it has too little room.
bool cb_try_node(cb_refinement *self, cb_proposal proposal);

#endif
