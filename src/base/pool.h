// The blocks of memory behind a tree of arenas. Several threads may use one pool at once.
#ifndef CB_POOL_H
#define CB_POOL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct cb_pool cb_pool;

typedef struct cb_block {
    struct cb_block *next; // for whoever holds the block
    size_t size;           // with this head
    bool zeroed;           // all the data was zero when it was taken
    // The rest is the pool's.
    unsigned char source;
    struct cb_block **link;
    max_align_t data[];
} cb_block;

enum { CB_SMALLEST_BLOCK = 4 << 10 };

// These two return NULL without memory.
cb_pool *cb_pool_new(void);
// Of at least `size`. A power of two wastes nothing.
cb_block *cb_pool_take(cb_pool *pool, size_t size);
void cb_pool_give_back(cb_pool *pool, cb_block *block);
// All blocks must be back.
void cb_pool_free(cb_pool *pool);

#endif
