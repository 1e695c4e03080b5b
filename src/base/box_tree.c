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

static void build(cb_box_tree *tree, node *leaves, int count) {
    node *self = &tree->nodes[tree->count++];
    *self = leaves[0];
    if (count > 1) {
        for (int i = 1; i < count; i++) self->box = cb_box_join(self->box, leaves[i].box);
        cb_vec3 size = cb_sub(self->box.high, self->box.low);
        partition(leaves, count, count / 2, size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2);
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
    node *leaves = CB_NEW(scratch, node, count);
    for (int i = 0; i < count; i++) leaves[i] = (node){boxes[i], i, 0};
    if (count > 0) build(tree, leaves, count);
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

const double *cb_box_tree_minima(cb_arena *arena, const cb_box_tree *tree, const double *values) {
    double *minima = CB_NEW(arena, double, tree->count);
    for (int i = tree->count - 1; i >= 0; i--) {
        int item = tree->nodes[i].item;
        minima[i] = item >= 0 ? values[item] : cb_min(minima[i + 1], minima[tree->nodes[i + 1].skip]);
    }
    return minima;
}

typedef struct descent {
    const node *nodes;
    const double *minima;
    double slope, least;
    cb_vec3 point;
} descent;

static double lower_bound(const descent *self, int at) {
    return self->minima[at] + self->slope * cb_box_distance(self->nodes[at].box, self->point);
}

static void descend(descent *self, int at, double bound) {
    if (bound >= self->least) return;
    if (self->nodes[at].item >= 0) {
        self->least = bound;
        return;
    }
    int children[2] = {at + 1, self->nodes[at + 1].skip};
    double bounds[2] = {lower_bound(self, children[0]), lower_bound(self, children[1])};
    int first = bounds[1] < bounds[0];
    descend(self, children[first], bounds[first]);
    descend(self, children[!first], bounds[!first]);
}

double cb_box_tree_least(const cb_box_tree *tree, const double *minima, double slope, cb_vec3 point, double limit) {
    descent self = {tree->nodes, minima, slope, limit, point};
    if (tree->count) descend(&self, 0, lower_bound(&self, 0));
    return self.least;
}
