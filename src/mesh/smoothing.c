#include "mesh/smoothing.h"

#include "mesh/shape.h"

// A node is polished if one of its corners has a sine below this: in a triangle, and in a quadrilateral.
static const double POOR_TRIANGLE = 0.76;
static const double POOR_QUADRILATERAL = 0.8;
// What a corner costs whose sine is this or less goes on rising only along a straight line.
static const double FLATTEST = 0.01;
// How much unequal sides count in a quadrilateral, whose sines alone would let it shrink to nothing.
static const double OBLONG_COST = 0.3;
// Relaxing may raise the cost by this factor, since it evens out the sizes.
static const double TOLERATED = 1.1;
// Moves as shares of the distance to the nearest neighbour.
static const double LEAST_MOVE = 0.02, FIRST_MOVE = 0.2, PROBE = 1e-3;
// A node that lands further from its aim than this share of the move has gone over a ridge, or off the surface.
static const double GREATEST_MISS = 0.5;
// A node on an edge makes no side longer than this many times the size.
static const double LONGEST_SIDE = 1.4;
enum { MOST_TRIALS = 4 };

typedef struct rating {
    double cost;
    bool poor, sound;
} rating;

// A corner costs 1 / sine^8.
static inline __attribute__((always_inline)) void rate_element(const cb_piece *piece, const int *nodes, int count,
                                                               rating *sum) {
    cb_corners corners = cb_corners_of(piece, nodes, count);
    double poor = count == 3 ? POOR_TRIANGLE : POOR_QUADRILATERAL;
#pragma GCC unroll 4
    for (int k = 0; k < count; k++) {
        double in = corners.squares[k ? k - 1 : count - 1], out = corners.squares[k], area = corners.areas[k];
        if (area > 0 && area * area > FLATTEST * FLATTEST * in * out) {
            double inverse = 1 / (area * area), cost = in * out * inverse;
            sum->cost += cost * cost * cost * cost + (count == 4 ? OBLONG_COST * inverse * (in - out) * (in - out) : 0);
            sum->poor |= cost * poor * poor > 1;
        } else {
            sum->cost += (2 - (in * out > 0 ? area / sqrt(in * out) : -1) / FLATTEST) / pow(FLATTEST, 8);
            sum->poor = true;
            sum->sound &= area > 0;
        }
    }
}

static void rate_around(const cb_piece *piece, int node, rating *sum) {
    for (int i = piece->first_around[node]; i < piece->first_around[node + 1]; i++) {
        const cb_element *element = &piece->elements.items[piece->around[i]];
        if (cb_corner_count(element) == 3)
            rate_element(piece, element->nodes, 3, sum);
        else
            rate_element(piece, element->nodes, 4, sum);
    }
}

static rating rate(const cb_piece *piece, int node) {
    rating sum = {.sound = true};
    rate_around(piece, node, &sum);
    return sum;
}

static bool improves(rating next, rating now, double tolerated) {
    return now.sound ? next.sound && next.cost < tolerated * now.cost : next.cost < now.cost;
}

// The mean of the nodes that share a side with this one, and the distance to the nearest.
static cb_vec3 find_middle(const cb_piece *piece, int node, double *nearest) {
    cb_vec3 own = cb_piece_point(piece, node), sum = {0, 0, 0};
    int first = piece->first_around[node], end = piece->first_around[node + 1];
    double least = INFINITY;
    for (int i = first; i < end; i++) {
        const cb_element *element = &piece->elements.items[piece->around[i]];
        int k = 1;
        while (element->nodes[k - 1] != node) k++;
        cb_vec3 spoke = cb_sub(cb_piece_point(piece, element->nodes[k < cb_corner_count(element) ? k : 0]), own);
        sum = cb_add(sum, spoke);
        least = cb_min(least, cb_dot(spoke, spoke));
    }
    *nearest = sqrt(least);
    return cb_scale(sum, 1.0 / (end - first));
}

// `move` lies in the tangent plane.
static bool try_move(cb_piece *piece, int node, cb_vec3 move, rating now, double tolerated) {
    cb_mesh_node *own = &piece->nodes.items[node], old = *own;
    *own = cb_node_at(piece, cb_add2(old.at, cb_chart_step(&old.jet, move)));
    cb_vec3 miss = cb_sub(cb_sub(own->jet.point, old.jet.point), move);
    if (cb_dot(miss, miss) < GREATEST_MISS * GREATEST_MISS * cb_dot(move, move) &&
        cb_dot(own->normal, old.normal) > 0 && improves(rate(piece, node), now, tolerated))
        return true;
    *own = old;
    return false;
}

static void wake_neighbours(const cb_piece *piece, int node) {
    for (int i = piece->first_around[node]; i < piece->first_around[node + 1]; i++) {
        const cb_element *element = &piece->elements.items[piece->around[i]];
        for (int k = 0; k < cb_corner_count(element); k++) piece->resting[element->nodes[k]] = false;
    }
}

static bool relax_node(cb_piece *piece, int node) {
    const cb_mesh_node *own = &piece->nodes.items[node];
    double nearest;
    cb_vec3 move = find_middle(piece, node, &nearest);
    move = cb_add_scaled(move, own->normal, -cb_dot(move, own->normal));
    return cb_length(move) > LEAST_MOVE * nearest && try_move(piece, node, move, rate(piece, node), TOLERATED);
}

// With the node off the surface by a little.
static double cost_at(cb_piece *piece, int node, cb_vec3 move) {
    cb_vec3 *point = &piece->nodes.items[node].jet.point, old = *point;
    *point = cb_add(old, move);
    double cost = rate(piece, node).cost;
    *point = old;
    return cost;
}

// Goes downhill in the tangent plane, to the lowest point of a parabola.
static bool polish_node(cb_piece *piece, int node) {
    rating now = rate(piece, node);
    if (!now.poor) return false;
    const cb_mesh_node *own = &piece->nodes.items[node];
    double nearest, probe;
    find_middle(piece, node, &nearest);
    probe = PROBE * nearest;
    cb_vec3 x = cb_perpendicular(own->normal), y = cb_cross(own->normal, x);
    cb_vec3 fall = cb_add_scaled(cb_scale(x, now.cost - cost_at(piece, node, cb_scale(x, probe))), y,
                                 now.cost - cost_at(piece, node, cb_scale(y, probe)));
    double slope = cb_length(fall) / probe, reach = FIRST_MOVE * nearest;
    if (!(slope > 0)) return false;
    cb_vec3 way = cb_unit(fall);
    double bend = cost_at(piece, node, cb_scale(way, reach)) - now.cost + slope * reach;
    reach *= bend > 0 ? cb_clamp(slope * reach / (2 * bend), 0.05, 2) : 2;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        if (try_move(piece, node, cb_scale(way, reach), now, 1)) return reach > LEAST_MOVE * nearest;
        reach /= 3;
    }
    return false;
}

// `move` tells whether the node went far enough for its neighbours to be looked at again.
static void sweep(cb_piece *piece, int passes, bool (*move)(cb_piece *, int)) {

    for (int pass = 0; pass < passes; pass++)
        for (int node = piece->fixed_count; node < piece->nodes.count; node++) {
            if (piece->resting[node]) continue;
            piece->resting[node] = true;
            if (move(piece, node)) wake_neighbours(piece, node);
        }
}

void cb_relax(cb_piece *piece, int passes) {
    for (int node = 0; node < piece->nodes.count; node++) piece->resting[node] = false;
    sweep(piece, passes, relax_node);
}

void cb_wake_poor_elements(cb_piece *piece) {
    for (int node = 0; node < piece->nodes.count; node++) piece->resting[node] = true;
    for (int i = 0; i < piece->elements.count; i++) {
        const cb_element *element = &piece->elements.items[i];
        int count = cb_corner_count(element);
        if (cb_element_shape(piece, element) >= (count == 3 ? POOR_TRIANGLE : POOR_QUADRILATERAL)) continue;
        for (int k = 0; k < count; k++) piece->resting[element->nodes[k]] = false;
    }
}

void cb_polish(cb_piece *piece, int passes) {
    sweep(piece, passes, polish_node);
}

// One node of an edge, as the pieces on its two sides hold it.
typedef struct slider {
    const cb_mesh_job *job;
    const cb_edge *edge;
    cb_piece *pieces;
    int stop;
} slider;

static int node_of(const slider *self, int use) {
    return self->pieces[self->edge->uses[use].region].rims[self->edge->uses[use].border][self->stop];
}

static rating rate_slider(const slider *self) {
    rating sum = {.sound = true};
    for (int use = 0; use < self->edge->use_count; use++)
        rate_around(&self->pieces[self->edge->uses[use].region], node_of(self, use), &sum);
    return sum;
}

// Unless `wholly`, only the point moves, and not the place in the charts.
static void put_slider(const slider *self, double t, bool wholly) {
    cb_vec3 point = cb_curve_point(self->edge->curve, t);
    for (int use = 0; use < self->edge->use_count; use++) {
        cb_piece *piece = &self->pieces[self->edge->uses[use].region];
        cb_mesh_node *node = &piece->nodes.items[node_of(self, use)];
        if (wholly) {
            *node = cb_node_on_trace(self->job, piece, &piece->sheet->traces[self->edge->uses[use].border], t);
            wake_neighbours(piece, node_of(self, use));
        }
        node->jet.point = point;
    }
}

// Puts the node to rest, and returns whether it was awake on any side.
static bool was_awake(const slider *self) {
    bool awake = false;
    for (int use = 0; use < self->edge->use_count; use++) {
        bool *resting = &self->pieces[self->edge->uses[use].region].resting[node_of(self, use)];
        awake |= !*resting;
        *resting = true;
    }
    return awake;
}

static void slide(const slider *self, double *stops) {
    if (!was_awake(self)) return;
    rating now = rate_slider(self);
    if (!now.poor) return;
    double *t = &stops[self->stop], start = *t, move = FIRST_MOVE * cb_min(t[1] - t[0], t[0] - t[-1]);
    double longest = LONGEST_SIDE * cb_size_at(&self->job->field, cb_curve_point(self->edge->curve, start),
                                               cb_edge_target(self->job, self->edge));
    double low = cb_min(start, t[1] - longest), high = cb_max(start, t[-1] + longest);
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double next = cb_clamp(*t + move, low, high);
        put_slider(self, next, false);
        rating there = rate_slider(self);
        if (improves(there, now, 1)) {
            now = there;
            *t = next;
        } else {
            move *= trial ? -0.5 : -1;
        }
    }
    put_slider(self, *t, *t != start);
}

void cb_slide_along_edge(const cb_mesh_job *job, cb_piece *pieces, int edge) {
    slider self = {job, &job->model->edges.items[edge], pieces, 0};
    for (self.stop = 1; self.stop + 1 < job->stops[edge].count; self.stop++) slide(&self, job->stops[edge].items);
}
