// The first touch of a page costs more than most work on it, above all in a virtual machine. So memory comes in huge
// pages, which are halved into blocks and joined again (the buddy system). A pool that stays small uses only malloc.
#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for anonymous maps and madvise
#include "base/pool.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { TOP_LEVEL = 9, HUGE_PAGE = CB_SMALLEST_BLOCK << TOP_LEVEL, MOST_IDLE_PAGES = 16 };
enum { FROM_MALLOC, FROM_PAGE, FROM_OWN_MAP };

#ifdef CB_SEPARATE_BLOCKS
// The sanitizer knows the bounds only of what comes from malloc.
static const size_t MALLOC_LIMIT = SIZE_MAX;
#else
static const size_t MALLOC_LIMIT = 96 << 10;
#endif

struct cb_pool {
    pthread_mutex_t lock;
    size_t from_malloc; // bytes that are out
    // At level i, the blocks of CB_SMALLEST_BLOCK << i. The `link` of a block points to it if it is idle, or is NULL.
    cb_block *idle[TOP_LEVEL + 1];
    int idle_pages;
    bool paged;
};

cb_pool *cb_pool_new(void) {
    cb_pool *pool = calloc(1, sizeof *pool);
    if (pool) pool->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    return pool;
}

// `size` is a whole number of huge pages.
static cb_block *map_pages(size_t size) {
    char *map = mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (map == MAP_FAILED) return NULL;
    size_t before = (HUGE_PAGE - (uintptr_t)map % HUGE_PAGE) % HUGE_PAGE;
    if (before) munmap(map, before);
    munmap(map + before + size, HUGE_PAGE - before);
#ifdef MADV_HUGEPAGE
    madvise(map + before, size, MADV_HUGEPAGE);
#endif
    return (cb_block *)(map + before);
}

static void put_to_rest(cb_pool *pool, cb_block *block, int level) {
    *block = (cb_block){pool->idle[level], (size_t)CB_SMALLEST_BLOCK << level, false, FROM_PAGE, &pool->idle[level]};
    if (block->next) block->next->link = &block->next;
    pool->idle[level] = block;
    pool->idle_pages += level == TOP_LEVEL;
}

static void call_up(cb_pool *pool, cb_block *block) {
    *block->link = block->next;
    if (block->next) block->next->link = block->link;
    pool->idle_pages -= block->size == HUGE_PAGE;
}

static int level_of(size_t size) {
    int level = 0;
    while (((size_t)CB_SMALLEST_BLOCK << level) < size) level++;
    return level;
}

static cb_block *cut_from_page(cb_pool *pool, int wanted) {
    int level = wanted;
    while (level < TOP_LEVEL && !pool->idle[level]) level++;
    cb_block *block = pool->idle[level];
    if (block)
        call_up(pool, block);
    else
        block = map_pages(HUGE_PAGE);
    if (!block) return NULL;
    while (level-- > wanted) put_to_rest(pool, (cb_block *)((char *)block + (CB_SMALLEST_BLOCK << level)), level);
    *block = (cb_block){.size = (size_t)CB_SMALLEST_BLOCK << wanted, .source = FROM_PAGE};
    return block;
}

static void join_into_page(cb_pool *pool, cb_block *block) {
    int level = level_of(block->size);
    for (size_t size = block->size; level < TOP_LEVEL; level++, size *= 2) {
        bool second = (uintptr_t)block & size;
        cb_block *buddy = (cb_block *)(second ? (char *)block - size : (char *)block + size);
        if (!buddy->link || buddy->size != size) break;
        call_up(pool, buddy);
        if (second) block = buddy;
    }
    if (level == TOP_LEVEL && pool->idle_pages == MOST_IDLE_PAGES)
        munmap(block, HUGE_PAGE);
    else
        put_to_rest(pool, block, level);
}

static cb_block *take_whole(size_t size, unsigned char source) {
    if (source == FROM_OWN_MAP) size = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    cb_block *block = source == FROM_OWN_MAP ? map_pages(size) : malloc(size);
    if (block) *block = (cb_block){.size = size, .zeroed = source == FROM_OWN_MAP, .source = source};
    return block;
}

cb_block *cb_pool_take(cb_pool *pool, size_t size) {
    pthread_mutex_lock(&pool->lock);
    pool->paged |= size > MALLOC_LIMIT - pool->from_malloc;
    cb_block *block = !pool->paged       ? take_whole(size, FROM_MALLOC)
                      : size > HUGE_PAGE ? take_whole(size, FROM_OWN_MAP)
                                         : cut_from_page(pool, level_of(size));
    if (block && block->source == FROM_MALLOC) pool->from_malloc += size;
    pthread_mutex_unlock(&pool->lock);
    return block;
}

void cb_pool_give_back(cb_pool *pool, cb_block *block) {
    pthread_mutex_lock(&pool->lock);
    if (block->source == FROM_PAGE) {
        join_into_page(pool, block);
    } else if (block->source == FROM_OWN_MAP) {
        munmap(block, block->size);
    } else {
        pool->from_malloc -= block->size;
        free(block);
    }
    pthread_mutex_unlock(&pool->lock);
}

void cb_pool_free(cb_pool *pool) {
    for (cb_block *page = pool->idle[TOP_LEVEL], *next; page; page = next) {
        next = page->next;
        munmap(page, HUGE_PAGE);
    }
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
