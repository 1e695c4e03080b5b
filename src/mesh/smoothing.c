#include "mesh/smoothing.h"

#include "mesh/shape.h"
#include "mesh/star.h"

// Relaxing may raise the cost by this factor, since it evens out the sizes.
static const double TOLERATED = 1.1;
// Moves as shares of the distance to the nearest neighbour.
static const double LEAST_MOVE = 0.02, FIRST_MOVE = 0.2, PROBE = 1e-3;
// A node that lands further from its aim than this share of the move has gone over a ridge, or off the surface.
static const double GREATEST_MISS = 0.5;
// A node on an edge makes no side longer than this many times the size.
static const double LONGEST_SIDE = 1.4;
// A star still holds after a move if the cosine between the node's old and new normal is above this.
static const double SAME_NORMAL = 0.99;
static const cb_vec3 STILL = {0, 0, 0};
enum { MOST_TRIALS = 4 };

static bool improves(cb_rating next, cb_rating now, double tolerated) {
    return now.sound ? next.sound && next.cost < tolerated * now.cost : next.cost < now.cost;
}

// The way to the mean of the nodes that share a side with this one, and the distance to the nearest.
static cb_vec3 find_middle(const cb_piece *piece, int node, double *nearest) {
    cb_vec3 own = cb_piece_point(piece, node), sum = {0, 0, 0};
    int first = piece->first_around[node], end = piece->first_around[node + 1];
    double least = INFINITY;
    for (int i = first; i < end; i++) {
        cb_vec3 spoke = cb_sub(cb_piece_point(piece, cb_node_after(piece, piece->around[i])), own);
        sum = cb_add(sum, spoke);
        least = cb_min(least, cb_dot(spoke, spoke));
    }
    *nearest = sqrt(least);
    return cb_scale(sum, 1.0 / (end - first));
}

// A free node that is about to move.
typedef struct mover {
    cb_piece *piece;
    int node;
    cb_rating now;
    cb_star star;
} mover;

static bool take_up(mover *self, cb_piece *piece, int node) {
    self->piece = piece;
    self->node = node;
    cb_empty_star(&self->star);
    cb_add_to_star(&self->star, piece, node);
    self->now = cb_rate_star(&self->star, STILL);
    return !self->star.too_many;
}

// `move` lies in the tangent plane.
static bool try_move(const mover *self, cb_vec3 move, double tolerated) {
    cb_mesh_node *own = &self->piece->nodes.items[self->node];
    cb_mesh_node next = cb_node_at(self->piece, cb_add2(own->at, cb_chart_step(&own->jet, move)));
    cb_vec3 step = cb_sub(next.jet.point, own->jet.point), miss = cb_sub(step, move);
    double agreement = cb_dot(next.normal, own->normal);
    if (!(cb_dot(miss, miss) < GREATEST_MISS * GREATEST_MISS * cb_dot(move, move) && agreement > 0)) return false;
    if (agreement > SAME_NORMAL && !self->star.astride) {
        if (!improves(cb_rate_star(&self->star, step), self->now, tolerated)) return false;
        *own = next;
        return true;
    }
    cb_mesh_node old = *own;
    *own = next;
    mover there;
    take_up(&there, self->piece, self->node);
    if (improves(there.now, self->now, tolerated)) return true;
    *own = old;
    return false;
}

static void wake_neighbours(const cb_piece *piece, int node) {
    for (int i = piece->first_around[node]; i < piece->first_around[node + 1]; i++) {
        const int *nodes = piece->elements.items[piece->around[i] / 4].nodes;
        piece->resting[nodes[0]] = piece->resting[nodes[1]] = piece->resting[nodes[2]] = false;
        if (nodes[3] >= 0) piece->resting[nodes[3]] = false;
    }
}

static bool relax_node(cb_piece *piece, int node) {
    const cb_mesh_node *own = &piece->nodes.items[node];
    double nearest;
    cb_vec3 move = find_middle(piece, node, &nearest);
    move = cb_add_scaled(move, own->normal, -cb_dot(move, own->normal));
    mover self;
    return cb_length(move) > LEAST_MOVE * nearest && take_up(&self, piece, node) && try_move(&self, move, TOLERATED);
}

// With the node off the surface by a little.
static double gain_at(const mover *self, cb_vec3 way, double distance) {
    return self->now.cost - cb_rate_star(&self->star, cb_scale(way, distance)).cost;
}

// Goes downhill in the tangent plane, to the lowest point of a parabola.
static bool polish_node(cb_piece *piece, int node) {
    mover self;
    if (!take_up(&self, piece, node) || !self.now.poor) return false;
    const cb_mesh_node *own = &piece->nodes.items[node];
    double nearest;
    find_middle(piece, node, &nearest);
    double probe = PROBE * nearest;
    cb_vec3 x = cb_perpendicular(own->normal), y = cb_cross(own->normal, x);
    cb_vec3 fall = cb_add_scaled(cb_scale(x, gain_at(&self, x, probe)), y, gain_at(&self, y, probe));
    double slope = cb_length(fall) / probe, reach = FIRST_MOVE * nearest;
    if (!(slope > 0)) return false;
    cb_vec3 way = cb_unit(fall);
    double bend = slope * reach - gain_at(&self, way, reach);
    reach *= bend > 0 ? cb_clamp(slope * reach / (2 * bend), 0.05, 2) : 2;
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        if (try_move(&self, cb_scale(way, reach), 1)) return reach > LEAST_MOVE * nearest;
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
        if (cb_element_shape(piece, element) >= (count == 3 ? CB_POOR_TRIANGLE : CB_POOR_QUADRILATERAL)) continue;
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

static void put_slider(const slider *self, double t) {
    for (int use = 0; use < self->edge->use_count; use++) {
        cb_piece *piece = &self->pieces[self->edge->uses[use].region];
        piece->nodes.items[node_of(self, use)] =
            cb_node_on_trace(self->job, piece, &piece->sheet->traces[self->edge->uses[use].border], t);
        wake_neighbours(piece, node_of(self, use));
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
    cb_star star;
    cb_empty_star(&star);
    for (int use = 0; use < self->edge->use_count; use++)
        cb_add_to_star(&star, &self->pieces[self->edge->uses[use].region], node_of(self, use));
    cb_rating now = cb_rate_star(&star, STILL);
    if (!now.poor || star.too_many) return;
    double *t = &stops[self->stop], start = *t, move = FIRST_MOVE * cb_min(t[1] - t[0], t[0] - t[-1]);
    cb_vec3 origin = cb_piece_point(&self->pieces[self->edge->uses->region], node_of(self, 0));
    double longest = LONGEST_SIDE * cb_size_at(&self->job->field, origin, cb_edge_target(self->job, self->edge));
    double low = cb_min(start, t[1] - longest), high = cb_max(start, t[-1] + longest);
    for (int trial = 0; trial < MOST_TRIALS; trial++) {
        double next = cb_clamp(*t + move, low, high);
        cb_rating there = cb_rate_star(&star, cb_sub(cb_curve_point(self->edge->curve, next), origin));
        if (improves(there, now, 1)) {
            now = there;
            *t = next;
        } else {
            move *= trial ? -0.5 : -1;
        }
    }
    if (*t != start) put_slider(self, *t);
}

void cb_slide_along_edge(const cb_mesh_job *job, cb_piece *pieces, int edge) {
    slider self = {job, &job->model->edges.items[edge], pieces, 0};
    for (self.stop = 1; self.stop + 1 < job->stops[edge].count; self.stop++) slide(&self, job->stops[edge].items);
}
