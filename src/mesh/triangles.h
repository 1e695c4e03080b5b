// A triangulation of a piece's nodes that can be changed. In a periodic chart a side may lead from a node to itself.
#ifndef CB_TRIANGLES_H
#define CB_TRIANGLES_H

#include "layout/triangulate.h"
#include "mesh/piece.h"

typedef struct cb_triangles {
    cb_arena *arena; // in which it and the piece grow
    cb_piece *piece;
    cb_triangle_sides sides; // on the rim, `chord` is the node half way along, or the far end if there is none
    cb_ints leaving;         // for each node a side from it, or -1
} cb_triangles;

// Joins the nodes of the rim, a stride apart, and the tip. If the rim's chords cross, it returns false and gives the
// ends of one of them.
bool cb_triangulate_rim(cb_arena *arena, const cb_mesh_job *job, cb_piece *piece, cb_triangles *mesh, int culprit[2]);

static inline int cb_side_from(const cb_triangles *mesh, int side) {
    return mesh->sides.items[side].line.from;
}
static inline int cb_side_to(const cb_triangles *mesh, int side) {
    return mesh->sides.items[side].line.to;
}
static inline int cb_side_apex(const cb_triangles *mesh, int side) {
    return cb_side_from(mesh, cb_previous_edge(side));
}
static inline int cb_side_twin(const cb_triangles *mesh, int side) {
    return mesh->sides.items[side].twin;
}
// The next side from the same node, counter-clockwise, or -1 at the rim.
static inline int cb_side_after(const cb_triangles *mesh, int side) {
    return cb_side_twin(mesh, cb_previous_edge(side));
}
// From its start to its end, in the chart.
static inline cb_vec2 cb_side_step(const cb_triangles *mesh, int side) {
    cb_chord line = mesh->sides.items[side].line;
    const cb_mesh_node *nodes = mesh->piece->nodes.items;
    return cb_sub2(cb_turned(&mesh->piece->sheet->chart, nodes[line.to].at, line.turns), nodes[line.from].at);
}
// The side from a node that has none before it, or any if they go all the way round.
int cb_first_side(const cb_triangles *mesh, int node);

// Afterwards the side runs to the node that was opposite it, and its twin from there.
void cb_flip_side(cb_triangles *mesh, int side);
// Adds a node in the triangle of this side. Its place must be counted from that of the side's first node. `outer` gets
// the triangle's old sides.
void cb_split_triangle(cb_triangles *mesh, int side, cb_mesh_node node, int outer[3]);
// Merges the side's first node, which must be free, into its second. The last node and the last triangles fill the
// gaps.
void cb_collapse_side(cb_triangles *mesh, int side);
// Replaces the piece's elements. `joined` is NULL, or tells for each side whether its two triangles make one element.
void cb_list_elements(const cb_triangles *mesh, const bool *joined);

#endif
