// Curve entities.
#ifndef CB_STEP_CURVES_H
#define CB_STEP_CURVES_H

#include "formats/step/file.h"
#include "formats/step/paths.h"

// A curve in a parameter plane has z = 0. A PCURVE gives its image in space.
const cb_path *cb_step_read_curve(cb_step_file *file, cb_step_value reference);
// Parameters as the file writes them: the angle of a circle or ellipse is in its unit.
double cb_step_curve_parameter(const cb_step_file *file, const cb_path *path, double written);
cb_vec3 cb_step_curve_point(const cb_step_file *file, const cb_path *path, double written);
// The piece from one point to the other, which runs with the curve if `same_sense`. NULL if it has no length.
cb_trim cb_step_edge_piece(cb_step_file *file, cb_step_value reference, cb_vec3 start, cb_vec3 end, bool same_sense);
// Adds the segments of a composite curve, or else the curve itself, in order. Those without length are left out.
void cb_step_curve_pieces(cb_step_file *file, cb_step_value reference, bool reversed, cb_trims *pieces);

#endif
