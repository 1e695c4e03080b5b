#include "mesh/shape.h"

double cb_element_shape(const cb_piece *piece, const cb_element *element) {
    if (cb_corner_count(element) == 3) {
        cb_corners corners = cb_corners_of(piece, element->nodes, 3);
        double a = corners.squares[0], b = corners.squares[1], c = corners.squares[2],
               most = cb_max(a * b, cb_max(a, b) * c);
        return most > 0 ? corners.areas[0] / sqrt(most) : -1;
    }
    cb_corners corners = cb_corners_of(piece, element->nodes, 4);
    double worst = 1; // the signed square
    for (int k = 0, before = corners.count - 1; k < corners.count; before = k++) {
        double squares = corners.squares[before] * corners.squares[k];
        worst = cb_min(worst, squares > 0 ? corners.areas[k] * fabs(corners.areas[k]) / squares : -1);
    }
    return copysign(sqrt(fabs(worst)), worst);
}

bool cb_is_upright(const cb_piece *piece, const cb_element *element) {
    const int *nodes = element->nodes;
    return cb_cross2(cb_step_between(piece, nodes[0], nodes[2]),
                     cb_step_between(piece, nodes[1], nodes[cb_corner_count(element) - 1])) > 0;
}
