#include "pipeline/failing_heap.h"

#include "support/files.h"

#include <check.h>
#include <malloc.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming, readability-inconsistent-*)
#ifdef __SANITIZE_ADDRESS__
// The sanitizer makes each trial slow, so it sees a sample.
enum { STRIDE = 37 };
size_t __sanitizer_get_current_allocated_bytes(void);

static long heap_in_use(void) {
    return (long)__sanitizer_get_current_allocated_bytes();
}
#else
enum { STRIDE = 1 };
// These take the place of the C library's in the whole process, to count the blocks that are out.
void *__libc_malloc(size_t size), *__libc_calloc(size_t count, size_t size), *__libc_realloc(void *block, size_t size);
void __libc_free(void *block);
static atomic_long blocks;

void *malloc(size_t size) {
    blocks++;
    return __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    blocks++;
    return __libc_calloc(count, size);
}

void *realloc(void *block, size_t size) {
    blocks += !block;
    return __libc_realloc(block, size);
}

void free(void *block) {
    blocks -= block != NULL;
    __libc_free(block);
}

static long heap_in_use(void) {
    return blocks;
}
#endif

static atomic_long allocations;
static long doomed = -1;
static bool sparing;

static bool fails(void) {
    return !sparing && allocations++ == doomed;
}

// The linker sends the library's own allocations here.
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);

void *__wrap_malloc(size_t size) {
    return fails() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming, readability-inconsistent-*)

void spare_allocations(bool spared) {
    sparing = spared;
}

void fail_each_allocation(cb_arena *arena, attempt *work, const void *data, const char *old) {
    // This run also lets other libraries set up what they keep.
    allocations = 0;
    c2b_status status = work(data);
    long total = allocations;
    ck_assert(status == C2B_OK && total > 0);
    if (old) empty_folder(".");
    if (old) put_file(old, "old");
    for (long number = 0; number < total; number += STRIDE) {
        long before = heap_in_use();
        allocations = 0;
        doomed = number;
        status = work(data);
        long leaked = heap_in_use() - before;
        doomed = -1;
        // With threads, the count can vary a little.
        if (allocations <= number) continue;
        ck_assert_msg(status == C2B_ERROR_MEMORY && leaked <= 0, "allocation %ld: status %d, %ld leaked", number,
                      status, leaked);
        if (!old) continue;
        ck_assert_str_eq(folder_listing(arena), old);
        ck_assert_str_eq(get_file(arena, old), "old");
    }
    printf("%ld allocations\n", total);
}
