// The cheapest way to cut a small polygon into cells by its diagonals.
#ifndef CB_PARTITION_H
#define CB_PARTITION_H

#include "layout/cells.h"

// The work doubles with each corner.
enum { CB_MOST_PARTITIONED = 12 };

typedef struct cb_diagonal {
    int from, to; // corners of the ring, from < to
    cb_course course;
} cb_diagonal;

typedef struct cb_partition {
    double cost;
    int count;
    cb_diagonal diagonals[CB_MOST_PARTITIONED]; // each before those that it encloses
} cb_partition;

// Returns false if no partition costs less than `limit`.
bool cb_partition_ring(const cb_cells *cells, const cb_ring *ring, const cb_prices *prices, double limit,
                       cb_partition *best);

#endif
