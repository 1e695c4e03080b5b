// Fails each allocation of the library in turn. An attempt must then end with C2B_ERROR_MEMORY and leave the heap as it
// found it, with what other libraries took on its behalf.
#ifndef TEST_FAILING_HEAP_H
#define TEST_FAILING_HEAP_H

#include "base/arena.h"

// It frees all that it makes, and succeeds unless an allocation fails.
typedef c2b_status attempt(const void *data);

// For an attempt that writes, `old` names a file to replace. After each failure the working directory must hold just
// that, unchanged. Otherwise `old` is NULL.
void fail_each_allocation(cb_arena *arena, attempt *work, const void *data, const char *old);
// An attempt may exempt its preparations.
void spare_allocations(bool spared);

#endif
