#include "base/sets.h"

#include <stdlib.h>

cb_sets cb_sets_new(cb_arena *arena, int count) {
    cb_sets sets = {CB_NEW(arena, int, count), CB_NEW(arena, bool, count)};
    for (int i = 0; i < count; i++) sets.parent[i] = i;
    return sets;
}

// Halves the path on the way up.
static int climb(cb_sets sets, int member, bool *flipped) {
    *flipped = false;
    while (sets.parent[member] != member) {
        int parent = sets.parent[member];
        sets.flipped[member] ^= sets.flipped[parent];
        sets.parent[member] = sets.parent[parent];
        *flipped ^= sets.flipped[member];
        member = sets.parent[member];
    }
    return member;
}

int cb_sets_find(cb_sets sets, int member) {
    bool flipped;
    return climb(sets, member, &flipped);
}

bool cb_sets_flipped(cb_sets sets, int member) {
    bool flipped;
    climb(sets, member, &flipped);
    return flipped;
}

bool cb_sets_join(cb_sets sets, int a, int b, bool flipped) {
    bool a_flipped, b_flipped;
    a = climb(sets, a, &a_flipped);
    b = climb(sets, b, &b_flipped);
    flipped ^= a_flipped ^ b_flipped;
    if (a == b) return !flipped;
    int higher = a < b ? b : a;
    sets.parent[higher] = a < b ? a : b;
    sets.flipped[higher] = flipped;
    return true;
}

static int compare_doubles(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static int compare_ranked(const void *a, const void *b) {
    const cb_ranked *x = a, *y = b;
    int order = compare_doubles(&x->key, &y->key);
    return order ? order : (x->index > y->index) - (x->index < y->index);
}

void cb_sort_ranked(cb_ranked *items, int count) {
    if (count > 1) qsort(items, (size_t)count, sizeof *items, compare_ranked);
}

int cb_sort_distinct(double *values, int count, double slack) {
    if (count < 2) return count;
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    int kept = 1;
    for (int i = 1; i < count; i++)
        if (values[i] - values[kept - 1] > slack) values[kept++] = values[i];
    return kept;
}

int cb_last_not_above(const double *values, int count, double x) {
    int index = 0;
    for (; count > 1; count -= count / 2)
        if (values[index + count / 2] <= x) index += count / 2;
    return index;
}

static bool ranks_before(cb_ranked a, cb_ranked b) {
    return a.key < b.key || (a.key == b.key && a.index < b.index);
}

void cb_heap_push(cb_arena *arena, cb_ranking *heap, cb_ranked item) {
    CB_PUSH(arena, *heap, item);
    int at = heap->count - 1;
    for (; at > 0 && ranks_before(item, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = item;
}

cb_ranked cb_heap_pop(cb_ranking *heap) {
    cb_ranked first = heap->items[0], last = heap->items[--heap->count];
    int at = 0;
    for (int child = 1; child < heap->count; at = child, child = 2 * at + 1) {
        child += child + 1 < heap->count && ranks_before(heap->items[child + 1], heap->items[child]);
        if (!ranks_before(heap->items[child], last)) break;
        heap->items[at] = heap->items[child];
    }
    heap->items[at] = last;
    return first;
}
