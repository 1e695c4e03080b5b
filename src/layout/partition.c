// Dynamic programming over the parts that diagonals cut off. The cell behind a diagonal is found by branch and bound.
#include "layout/partition.h"

enum { MOST = CB_MOST_PARTITIONED };

typedef struct table {
    const cb_prices *prices;
    cb_course courses[MOST][MOST];
    bool joined[MOST][MOST];      // i < j: by a side or a diagonal
    double costs[MOST][MOST];     // i < j: of the corners i to j, closed from j to i
    unsigned corners[MOST][MOST]; // of the cell behind that closing side, as bits
    int first, last;              // the part at hand
    const cb_course *chain[MOST]; // the sides of its cell so far
} table;

static void close_cell(table *self, int sides, unsigned corners, int blunt, double cost) {
    const cb_course *closing = &self->courses[self->last][self->first];
    double wedges[2] = {cb_wedge(self->chain[sides - 1], closing), cb_wedge(closing, self->chain[0])};
    for (int i = 0; i < 2; i++) {
        cost += cb_wedge_cost(wedges[i], self->prices);
        blunt += cb_wedge_is_blunt(wedges[i], self->prices);
    }
    cost += closing->fine + cb_corners_cost(sides + 1 - blunt, self->prices);
    if (cost >= self->costs[self->first][self->last]) return;
    self->chain[sides] = closing;
    cost += cb_overlap_fine(self->chain, sides + 1);
    if (cost >= self->costs[self->first][self->last]) return;
    self->costs[self->first][self->last] = cost;
    self->corners[self->first][self->last] = corners;
}

static void extend(table *self, int at, int sides, unsigned corners, int blunt, double cost) {
    for (int next = at + 1; next <= self->last - !sides; next++) {
        if (!self->joined[at][next]) continue;
        double sum = cost + self->costs[at][next] + self->courses[at][next].fine;
        int now_blunt = blunt;
        self->chain[sides] = &self->courses[at][next];
        if (sides) {
            double wedge = cb_wedge(self->chain[sides - 1], self->chain[sides]);
            sum += cb_wedge_cost(wedge, self->prices);
            now_blunt += cb_wedge_is_blunt(wedge, self->prices);
        }
        if (sum + cb_corners_cost(cb_max_int(4, sides - now_blunt), self->prices) >=
            self->costs[self->first][self->last])
            continue;
        if (next == self->last)
            close_cell(self, sides + 1, corners | 1U << next, now_blunt, sum);
        else
            extend(self, next, sides + 1, corners | 1U << next, now_blunt, sum);
    }
}

static void collect(const table *self, int first, int last, cb_partition *best) {
    for (int from = first, to = first + 1; to <= last; to++) {
        if (!(self->corners[first][last] >> to & 1)) continue;
        if (to > from + 1) {
            best->diagonals[best->count++] = (cb_diagonal){from, to, self->courses[from][to]};
            collect(self, from, to, best);
        }
        from = to;
    }
}

// A diagonal that makes too sharp an angle with a side beside it is in no partition within the limit.
static bool try_diagonal(table *self, const cb_cells *cells, const cb_ring *ring, int from, int to, double limit) {
    if (!cb_ring_sees(ring, from, to)) return false;
    const cb_link *links = cells->links.items;
    cb_course *there = &self->courses[from][to], *back = &self->courses[to][from];
    *there = cb_course_between(cells, &cells->nodes.items[links[ring->links[from]].node],
                               &cells->nodes.items[links[ring->links[to]].node], cb_sub2(ring->at[to], ring->at[from]));
    *back = cb_course_reverse(*there);
    double fines = 0;
    for (int end = 0; end < 2; end++) {
        const cb_link *out = &links[ring->links[end ? to : from]];
        const cb_link *in = &links[ring->links[((end ? to : from) + ring->count - 1) % ring->count]];
        fines += cb_wedge_fine(cb_min(CB_PI / 2, cb_wedge(&in->course, end ? back : there))) +
                 cb_wedge_fine(cb_min(CB_PI / 2, cb_wedge(end ? there : back, &out->course)));
    }
    return fines < limit;
}

bool cb_partition_ring(const cb_cells *cells, const cb_ring *ring, const cb_prices *prices, double limit,
                       cb_partition *best) {
    table self;
    self.prices = prices;
    int count = ring->count;
    for (int i = 0; i < count; i++) self.courses[i][(i + 1) % count] = cells->links.items[ring->links[i]].course;
    for (int span = 1; span < count; span++)
        for (int first = 0, last = span; last < count; first++, last++) {
            bool whole = span == count - 1;
            double most = whole ? limit : limit - cb_corners_cost(4, prices);
            self.costs[first][last] = span == 1 ? 0 : most;
            self.joined[first][last] = span == 1;
            if (span == 1 ||
                !(whole || try_diagonal(&self, cells, ring, first, last, most - cb_corners_cost(4, prices))))
                continue;
            self.first = first;
            self.last = last;
            extend(&self, first, 0, 1U << first, 0, 0);
            self.joined[first][last] = self.costs[first][last] < most;
        }
    if (count < 3 || !self.joined[0][count - 1]) return false;
    best->cost = self.costs[0][count - 1];
    best->count = 0;
    collect(&self, 0, count - 1, best);
    return true;
}
