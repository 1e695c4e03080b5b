// A node inside a region is the point of the surface nearest to where a blend of the element's other nodes puts it.
// So it depends smoothly on them, whatever the surface's own parameters do.
#include "mesh/curving.h"

// A node of a side stays if it is within this share of two steps from its even place.
static const double EVEN = 0.005;
// Steps that differ by less than this factor are left: they vary smoothly, and that gives the highest accuracy.
static const double UNEVEN = 1.1;
enum { PROJECTION_STEPS = 6, SPACING_PASSES = 3 };

typedef struct curving {
    const cb_piece *piece;
    cb_berth berth;
    int corners, order, width; // width: nodes of an element
} curving;

double cb_count_curving_nodes(const cb_mesh_job *job, const cb_piece *piece) {
    int on_side = job->order - 1, corners = job->corner_count;
    double sides = (double)corners * piece->elements.count;
    for (int i = 0; i < piece->sheet->trace_count; i++) sides -= job->stops[piece->sheet->traces[i].edge].count - 1;
    return sides / 2 * on_side +
           (double)piece->elements.count * (cb_lattice_size(corners, job->order) - corners * job->order);
}

// The inner nodes of a side of an element.
static int *side_nodes(const curving *self, int element, int side) {
    return self->berth.elements + (ptrdiff_t)element * self->width + self->corners + side * (self->order - 1);
}

// Gives the side between two of the piece's nodes the inner nodes that count from `first` by `step`.
static void number_side(const curving *self, int from, int to, int first, int step) {
    const cb_piece *piece = self->piece;
    for (int i = piece->first_around[from]; i < piece->first_around[from + 1]; i++) {
        cb_corner_id corner = piece->around[i];
        for (int j = 0; cb_node_after(piece, corner) == to && j + 1 < self->order; j++)
            side_nodes(self, (int)(corner / 4), (int)(corner % 4))[j] = first + j * step;
    }
}

static void number_rim(const curving *self, const cb_mesh_job *job) {
    for (int i = 0; i < self->piece->sheet->trace_count; i++) {
        const cb_trace *trace = &self->piece->sheet->traces[i];
        const int *rim = self->piece->rims[i];
        for (int k = 0; k + 1 < job->stops[trace->edge].count; k++) {
            int first = self->berth.edge_starts[trace->edge] + k * self->order;
            if (trace->forward)
                number_side(self, rim[k], rim[k + 1], first, 1);
            else
                number_side(self, rim[k + 1], rim[k], first + self->order - 2, -1);
        }
    }
}

static cb_mesh_node node_amid(const curving *self, const int *corners, const double *weights, int count) {
    return cb_node_at(self->piece, cb_place_amid(self->piece, corners, weights, count));
}

// Starts at the weighted mean of the corners, moved by `bulge`.
static cb_mesh_node project(const curving *self, const int *corners, const double *weights, int count, cb_vec3 bulge) {
    cb_vec3 target = bulge;
    for (int k = 0; k < count; k++) target = cb_add_scaled(target, cb_piece_point(self->piece, corners[k]), weights[k]);
    return cb_node_toward(self->piece, node_amid(self, corners, weights, count), target, PROJECTION_STEPS);
}

static int add_node(curving *self, cb_vec3 point) {
    self->berth.nodes[self->berth.next_node] = point;
    return self->berth.next_node++;
}

// The points nearest to a chord shun a sharp bend, and a polynomial through such uneven points doubles back. So each
// moves over the surface to be as far from one neighbour as from the other, in the plane with the normal `aside`.
static void space_evenly(const curving *self, cb_mesh_node *row, cb_vec3 aside) {
    for (int pass = 0, moved = true; moved && pass < SPACING_PASSES * self->order; pass++) {
        moved = false;
        for (int j = 1; j < self->order; j++) {
            cb_vec3 own = row[j].jet.point, ahead = cb_unit(cb_cross(row[j].normal, aside));
            double back = cb_distance(own, row[j - 1].jet.point), on = cb_distance(own, row[j + 1].jet.point);
            cb_vec3 sideways = cb_cross(ahead, row[j].normal);
            cb_vec3 move =
                cb_add_scaled(cb_scale(ahead, (on - back) / 2), sideways, cb_dot(cb_sub(row->jet.point, own), aside));
            if (!(cb_length(move) > EVEN * (on + back))) continue;
            cb_mesh_node next = cb_node_at(self->piece, cb_add2(row[j].at, cb_chart_step(&row[j].jet, move)));
            if (!(cb_distance(next.jet.point, own) < 2 * cb_length(move))) continue;
            row[j] = next;
            moved = true;
        }
    }
}

static bool is_uneven(const cb_mesh_node *row, int order) {
    double shortest = INFINITY, longest = 0;
    for (int j = 0; j < order; j++) {
        shortest = cb_min(shortest, cb_distance(row[j].jet.point, row[j + 1].jet.point));
        longest = cb_max(longest, cb_distance(row[j].jet.point, row[j + 1].jet.point));
    }
    return longest > UNEVEN * shortest;
}

static void curve_side(curving *self, int from, int to) {
    int first = self->berth.next_node, order = self->order;
    cb_mesh_node row[CB_HIGHEST_MESH_ORDER + 1];
    row[0] = self->piece->nodes.items[from];
    row[order] = self->piece->nodes.items[to];
    cb_vec3 up = {0, 0, 0};
    for (int j = 1; j < order; j++) {
        double share = (double)j / order;
        row[j] = project(self, (int[]){from, to}, (double[]){1 - share, share}, 2, (cb_vec3){0, 0, 0});
        up = cb_add(up, row[j].normal);
    }
    if (is_uneven(row, order))
        space_evenly(self, row, cb_unit(cb_cross(cb_sub(row[order].jet.point, row->jet.point), up)));
    for (int j = 1; j < order; j++) add_node(self, row[j].jet.point);
    number_side(self, from, to, first, 1);
    number_side(self, to, from, first + order - 2, -1);
}

// How far the node, this many steps along a side, is from the straight line.
static cb_vec3 bulge_of(const curving *self, int element, int side, int steps) {
    const int *corners = self->piece->elements.items[element].nodes;
    return cb_sub(self->berth.nodes[side_nodes(self, element, side)[steps - 1]],
                  cb_mix3(cb_piece_point(self->piece, corners[side]),
                          cb_piece_point(self->piece, corners[(side + 1) % self->corners]),
                          (double)steps / self->order));
}

// Coons's blend of the sides.
static cb_vec3 bulge_in_quadrilateral(const curving *self, int element, cb_lattice_point at) {
    int order = self->order, steps[4] = {at.i, at.j, order - at.i, order - at.j};
    cb_vec3 bulge = {0, 0, 0};
    for (int k = 0; k < 4; k++)
        bulge = cb_add_scaled(bulge, bulge_of(self, element, k, steps[k]), (double)steps[(k + 3) % 4] / order);
    return bulge;
}

// A blend that is exact for quadratic maps. Each side acts through its two nodes on a lattice line with this one.
static cb_vec3 bulge_in_triangle(const curving *self, int element, cb_lattice_point at) {
    int order = self->order, steps[3] = {order - at.i - at.j, at.i, at.j};
    cb_vec3 bulge = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        int a = steps[k], b = steps[(k + 1) % 3];
        bulge = cb_add_scaled(bulge, bulge_of(self, element, k, b), 0.5 * a / (order - b));
        bulge = cb_add_scaled(bulge, bulge_of(self, element, k, order - a), 0.5 * b / (order - a));
    }
    return bulge;
}

void cb_curve_elements(const cb_mesh_job *job, const cb_piece *piece, const cb_lattice_point *lattice, cb_berth berth) {
    curving self = {piece, berth, job->corner_count, job->order, cb_lattice_size(job->corner_count, job->order)};
    number_rim(&self, job);
    for (int i = 0; i < piece->elements.count; i++) {
        const int *corners = piece->elements.items[i].nodes;
        for (int k = 0; k < self.corners; k++)
            if (!*side_nodes(&self, i, k)) curve_side(&self, corners[k], corners[(k + 1) % self.corners]);
        for (int n = self.corners * self.order; n < self.width; n++) {
            double weights[4];
            cb_lattice_weights(self.corners, self.order, lattice[n], weights);
            cb_vec3 bulge = (self.corners == 3 ? bulge_in_triangle : bulge_in_quadrilateral)(&self, i, lattice[n]);
            berth.elements[(ptrdiff_t)i * self.width + n] =
                add_node(&self, project(&self, corners, weights, self.corners, bulge).jet.point);
        }
    }
}
