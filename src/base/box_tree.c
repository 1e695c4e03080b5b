#include "base/box_tree.h"

// Nodes lie in depth-first order, so a search needs no stack: `skip` is the first node after this one's subtree.
typedef struct node {
    cb_box box;
    int item, skip; // item is -1 for an inner node
} node;

struct cb_box_tree {
    node *nodes;
    int count;
};

static double centre_along(const node *leaf, int axis) {
    return cb_at(leaf->box.low, axis) + cb_at(leaf->box.high, axis);
}

// Hoare's selection: no leaf before `middle` lies further along the axis than one after it.
static void partition(node *leaves, int count, int middle, int axis) {
    for (int low = 0, high = count - 1; low < high;) {
        double pivot = centre_along(&leaves[middle], axis);
        int i = low, j = high;
        while (i <= j) {
            while (centre_along(&leaves[i], axis) < pivot) i++;
            while (centre_along(&leaves[j], axis) > pivot) j--;
            if (i > j) break;
            node held = leaves[i];
            leaves[i++] = leaves[j];
            leaves[j--] = held;
        }
        if (j < middle) low = i;
        if (middle < i) high = j;
    }
}

// Across the longest side of the box round them all, which it returns.
static cb_box split(node *leaves, int count, int middle) {
    cb_box box = leaves->box;
    for (int i = 1; i < count; i++) box = cb_box_join(box, leaves[i].box);
    cb_vec3 size = cb_sub(box.high, box.low);
    partition(leaves, count, middle, size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2);
    return box;
}

static node *leaves_of(cb_arena *arena, const cb_box *boxes, int count) {
    node *leaves = CB_NEW(arena, node, count);
    for (int i = 0; i < count; i++) leaves[i] = (node){boxes[i], i, 0};
    return leaves;
}

static void build(cb_box_tree *tree, node *leaves, int count) {
    node *self = &tree->nodes[tree->count++];
    *self = leaves[0];
    if (count > 1) {
        self->box = split(leaves, count, count / 2);
        self->item = -1;
        build(tree, leaves, count / 2);
        build(tree, leaves + count / 2, count - count / 2);
    }
    self->skip = tree->count;
}

const cb_box_tree *cb_box_tree_new(cb_arena *arena, const cb_box *boxes, int count) {
    cb_box_tree *tree = CB_NEW(arena, cb_box_tree, 1);
    tree->nodes = CB_NEW(arena, node, 2 * (size_t)count);
    cb_arena *scratch = cb_arena_child(arena);
    if (count > 0) build(tree, leaves_of(scratch, boxes, count), count);
    cb_arena_free(scratch);
    return tree;
}

void cb_box_tree_find(cb_arena *arena, const cb_box_tree *tree, cb_box box, cb_ints *found) {
    found->count = 0;
    for (int i = 0; i < tree->count;) {
        const node *here = &tree->nodes[i];
        bool meets = cb_boxes_meet(here->box, box);
        if (meets && here->item >= 0) CB_PUSH(arena, *found, here->item);
        i = meets ? i + 1 : here->skip;
    }
}

static void sort_leaves(node *leaves, int count) {
    if (count <= 2) return;
    int half = 1;
    while (2 * half < count) half *= 2;
    split(leaves, count, half);
    sort_leaves(leaves, half);
    sort_leaves(leaves + half, count - half);
}

const int *cb_order_boxes(cb_arena *arena, const cb_box *boxes, int count) {
    int *order = CB_NEW(arena, int, count);
    cb_arena *scratch = cb_arena_child(arena);
    node *leaves = leaves_of(scratch, boxes, count);
    sort_leaves(leaves, count);
    for (int i = 0; i < count; i++) order[i] = leaves[i].item;
    cb_arena_free(scratch);
    return order;
}
