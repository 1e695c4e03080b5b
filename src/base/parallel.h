// A loop on several threads whose outcome does not depend on their number.
#ifndef CB_PARALLEL_H
#define CB_PARALLEL_H

#include "base/arena.h"

// Calls `work` for each index below `count`. It must allocate only from the arena that it is handed, whose memory
// lasts as long as `arena`; that arena itself must not be kept. Warnings arrive in the order of the indices, and of
// several failures the one with the lowest index is passed on. An inner loop runs on one thread.
void cb_parallel(cb_arena *arena, int count, void (*work)(cb_arena *arena, int index, void *data), void *data);

#endif
