// The measures by which elements are smoothed, flipped, paired and checked.
#ifndef CB_SHAPE_H
#define CB_SHAPE_H

#include "mesh/piece.h"

// An element's corners, seen from the side that the surface faces.
typedef struct cb_corners {
    int count;
    double areas[4]; // the cross product of the sides at each corner; less where the element leans against the surface
    double squares[4]; // of the length of the side from each corner
    cb_vec3 normal;    // along which the areas are taken
    bool astride;      // the surface turns back within it, so it is seen from its own front
} cb_corners;

// Along the cross product of the diagonals.
static inline cb_vec3 cb_own_normal(const cb_vec3 *corners, int count) {
    return cb_unit(cb_cross(cb_sub(corners[2], corners[0]), cb_sub(corners[count - 1], corners[1])));
}

// The mean of the corners' normals is shorter than this if an element is astride, and its areas are scaled by the
// other.
#define CB_ASTRIDE_NORMAL 0.6
#define CB_ASTRIDE_WORTH 0.2

static inline __attribute__((always_inline)) cb_corners cb_corners_of(const cb_piece *piece, const int *nodes,
                                                                      int count) {
    cb_corners found = {.count = count};
    cb_vec3 normal = {0, 0, 0}, points[4], sides[4];
    int voices = 0;
#pragma GCC unroll 4
    for (int k = 0; k < count; k++) {
        const cb_mesh_node *node = &piece->nodes.items[nodes[k]];
        normal = cb_add(normal, node->normal);
        voices += nodes[k] != piece->pole;
        points[k] = node->jet.point;
        sides[k] = cb_sub(cb_piece_point(piece, nodes[k + 1 < count ? k + 1 : 0]), node->jet.point);
        found.squares[k] = cb_dot(sides[k], sides[k]);
    }
    normal = cb_scale(normal, voices == count ? 1.0 / count : 1.0 / (count - 1));
    found.astride = cb_dot(normal, normal) < CB_ASTRIDE_NORMAL * CB_ASTRIDE_NORMAL;
    if (found.astride) normal = cb_scale(cb_own_normal(points, count), CB_ASTRIDE_WORTH);
    found.normal = normal;
#pragma GCC unroll 4
    for (int k = 0; k < count; k++)
        found.areas[k] =
            k && count == 3 ? found.areas[0] : cb_dot(cb_cross(sides[k ? k - 1 : count - 1], sides[k]), normal);
    return found;
}

// Below these shapes, it is worth searching for better places for the nodes.
#define CB_POOR_TRIANGLE 0.76
#define CB_POOR_QUADRILATERAL 0.8

// The sine of the worst corner; not positive if the element is concave or faces inward.
double cb_element_shape(const cb_piece *piece, const cb_element *element);
// Whether its corners run counter-clockwise in the chart.
bool cb_is_upright(const cb_piece *piece, const cb_element *element);

#endif
