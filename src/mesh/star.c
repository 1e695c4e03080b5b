#include "mesh/star.h"

#include "mesh/shape.h"

// A corner costs 1 / sine^8. Below this sine the cost goes on rising only along a straight line.
static const float FLATTEST = 0.01F, FLATTEST_COST = 1e16F;
// How much unequal sides count in a quadrilateral, whose sines alone would let it shrink to nothing.
static const float OBLONG_COST = 0.3F;
// The mean of an element's normals is no longer than 0.75 if one of them is missing.
static const float SHORT_MEAN = 0.76F;

// A triangle's `far` node is its last.
typedef struct ray {
    const cb_element *element;
    const cb_mesh_node *next, *far, *last;
    bool quadrilateral;
} ray;

static inline ray ray_of(const cb_piece *piece, cb_corner_id corner) {
    const cb_element *element = &piece->elements.items[corner / 4];
    const cb_mesh_node *nodes = piece->nodes.items;
    static const unsigned char after[2][6] = {{1, 2, 0, 1, 2}, {1, 2, 3, 0, 1, 2}};
    bool quadrilateral = element->nodes[3] >= 0;
    const unsigned char *ring = &after[quadrilateral][corner % 4];
    return (ray){element, &nodes[element->nodes[ring[0]]], &nodes[element->nodes[ring[1]]],
                 &nodes[element->nodes[ring[1 + quadrilateral]]], quadrilateral};
}

#define GATHER(rays, member) cb_lanes3_from((rays)[0].member, (rays)[1].member, (rays)[2].member, (rays)[3].member)
#define GATHER_FROM(rays, member, origin)                                                                    \
    cb_lanes3_from(cb_sub((rays)[0].member->jet.point, origin), cb_sub((rays)[1].member->jet.point, origin), \
                   cb_sub((rays)[2].member->jet.point, origin), cb_sub((rays)[3].member->jet.point, origin))

static cb_lanes3 where(cb_lane_mask mask, cb_lanes3 yes, cb_lanes3 no) {
    return (cb_lanes3){cb_lanes_where(mask, yes.x, no.x), cb_lanes_where(mask, yes.y, no.y),
                       cb_lanes_where(mask, yes.z, no.z)};
}

// Where the normals of the corners differ much, or one is missing, the plain mean will not do.
static void find_normals(cb_star *star, cb_rays *self, const cb_piece *piece, const cb_mesh_node *own,
                         const ray *rays) {
    self->normal = cb_lanes3_of(own->normal);
    if (piece->sheet->chart.kind == CB_CHART_FLAT) return;
    cb_lanes3 sum = cb_lanes3_add(self->normal, cb_lanes3_add(GATHER(rays, next->normal), GATHER(rays, last->normal)));
    if (cb_lane_bits(self->quadrilateral))
        sum = where(self->quadrilateral, cb_lanes3_add(sum, GATHER(rays, far->normal)), sum);
    self->normal = cb_lanes3_scale(sum, cb_lanes_where(self->quadrilateral, cb_lanes_of(0.25F), cb_lanes_of(1.0F / 3)));
    unsigned doubtful = cb_lane_bits(cb_lanes3_dot(self->normal, self->normal) < SHORT_MEAN * SHORT_MEAN);
    for (int lane = 0; doubtful >> lane; lane++) {
        if (!(doubtful >> lane & 1)) continue;
        cb_corners corners = cb_corners_of(piece, rays[lane].element->nodes, 3 + rays[lane].quadrilateral);
        cb_lanes3_put(&self->normal, lane, corners.normal);
        star->astride |= corners.astride;
    }
}

void cb_add_to_star(cb_star *star, const cb_piece *piece, int node) {
    const cb_mesh_node *own = &piece->nodes.items[node];
    for (int first = piece->first_around[node], end = piece->first_around[node + 1]; first < end; first += CB_LANES) {
        star->too_many |= star->count == CB_MOST_RAYS;
        if (star->too_many) return;
        ray rays[CB_LANES];
#pragma GCC unroll 4
        for (int i = 0; i < CB_LANES; i++) rays[i] = ray_of(piece, piece->around[cb_min_int(first + i, end - 1)]);
        cb_rays *self = &star->rays[star->count++];
        self->used = (cb_lane_mask){0, 1, 2, 3} < end - first;
        self->quadrilateral =
            -(cb_lane_mask){rays[0].quadrilateral, rays[1].quadrilateral, rays[2].quadrilateral, rays[3].quadrilateral};
        self->next = GATHER_FROM(rays, next, own->jet.point);
        self->last = GATHER_FROM(rays, last, own->jet.point);
        self->onward = self->back = cb_lanes3_sub(self->last, self->next);
        if (cb_lane_bits(self->quadrilateral)) {
            cb_lanes3 far = GATHER_FROM(rays, far, own->jet.point);
            self->onward = cb_lanes3_sub(far, self->next);
            self->back = where(self->quadrilateral, cb_lanes3_sub(self->last, far), self->back);
        }
        find_normals(star, self, piece, own, rays);
    }
}

typedef struct tally {
    cb_lanes cost;
    cb_lane_mask poor, concave;
} tally;

// `in` and `out` are the squares of the sides. An area of 0 gives an infinite `inverse`.
static inline __attribute__((always_inline)) void rate_corners(tally *sum, cb_lane_mask used, cb_lanes in, cb_lanes out,
                                                               cb_lanes inverse, cb_lanes poor, cb_lanes oblong) {
    cb_lanes a = in * inverse, b = out * inverse, square = a * b, fourth = square * square;
    cb_lanes cost = fourth * fourth + oblong * (a - b) * (a - b);
    cb_lane_mask flat = used & ~((inverse > 0) & (square < 1 / (FLATTEST * FLATTEST)));
    if (cb_lane_bits(flat)) {
        cb_lanes sides = inverse * cb_lanes_sqrt(in) * cb_lanes_sqrt(out);
        cb_lanes sine = cb_lanes_where((in > 0) & (out > 0), 1 / sides, cb_lanes_of(-1));
        cost = cb_lanes_where(flat, (2 - sine / FLATTEST) * FLATTEST_COST, cost);
        sum->concave |= flat & (sine <= 0);
    }
    sum->cost += cb_lanes_where(used, cost, cb_lanes_of(0));
    sum->poor |= flat | (used & (square > poor));
}

static inline cb_lanes inverse_area(cb_lanes3 in, cb_lanes3 out, cb_lanes3 normal) {
    return 1 / cb_lanes3_dot(cb_lanes3_cross(in, out), normal);
}

cb_rating cb_rate_star(const cb_star *star, cb_vec3 move) {
    const cb_lanes poor_triangle = cb_lanes_of((float)(1 / (CB_POOR_TRIANGLE * CB_POOR_TRIANGLE))),
                   poor_quadrilateral = cb_lanes_of((float)(1 / (CB_POOR_QUADRILATERAL * CB_POOR_QUADRILATERAL))),
                   none = cb_lanes_of(0);
    cb_lanes3 at = cb_lanes3_of(move);
    tally sum = {0};
    for (const cb_rays *self = star->rays; self < star->rays + star->count; self++) {
        cb_lanes3 out = cb_lanes3_sub(self->next, at), in = cb_lanes3_sub(at, self->last);
        cb_lanes a = cb_lanes3_dot(out, out), b = cb_lanes3_dot(self->onward, self->onward), d = cb_lanes3_dot(in, in);
        cb_lanes inverse = inverse_area(in, out, self->normal);
        if (!cb_lane_bits(self->quadrilateral)) {
            rate_corners(&sum, self->used, d, a, inverse, poor_triangle, none);
            rate_corners(&sum, self->used, a, b, inverse, poor_triangle, none);
            rate_corners(&sum, self->used, b, d, inverse, poor_triangle, none);
            continue;
        }
        cb_lanes c = cb_lanes3_dot(self->back, self->back);
        cb_lanes poor = cb_lanes_where(self->quadrilateral, poor_quadrilateral, poor_triangle);
        cb_lanes oblong = cb_lanes_where(self->quadrilateral, cb_lanes_of(OBLONG_COST), none);
        rate_corners(&sum, self->used, d, a, inverse, poor, oblong);
        rate_corners(&sum, self->used, a, b, inverse_area(out, self->onward, self->normal), poor, oblong);
        rate_corners(&sum, self->used & self->quadrilateral, b, c, inverse_area(self->onward, self->back, self->normal),
                     poor, oblong);
        rate_corners(&sum, self->used, c, d, inverse_area(self->back, in, self->normal), poor, oblong);
    }
    return (cb_rating){cb_lanes_sum(sum.cost), cb_lane_bits(sum.poor) != 0, !cb_lane_bits(sum.concave)};
}
