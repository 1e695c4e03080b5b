// A loop on several threads whose outcome does not depend on their number.
#ifndef CB_PARALLEL_H
#define CB_PARALLEL_H

#include "base/arena.h"

// Calls `work` for each index below `count`. It must allocate only from the arena that it is handed, whose memory
// lasts as long as `arena`; that arena itself must not be kept. Warnings arrive in the order of the indices, and of
// several failures the one with the lowest index is passed on. An inner loop uses the threads that the outer one leaves
// idle.
void cb_parallel(cb_arena *arena, int count, void (*work)(cb_arena *arena, int index, void *data), void *data);
// The same for indices that are too little work by themselves. Each call gets `length` of them, but for the last.
void cb_parallel_ranges(cb_arena *arena, int count, int length,
                        void (*work)(cb_arena *arena, int first, int end, void *data), void *data);
static inline int cb_range_count(int count, int length) {
    return count / length + (count % length > 0);
}

#endif
