// Ends and crossings are gathered into nodes, each curve is split at the nodes that it passes, and parts that coincide
// become one arc.
#include "trim/network.h"

#include "base/box_tree.h"
#include "base/sets.h"
#include "trim/crossings.h"

typedef struct mark {
    cb_station place;
    double reach;
} mark;

typedef struct weaver {
    cb_arena *arena, *scratch;
    const cb_field *field;
    cb_cuts strands;     // the region's borders, and then the cuts
    CB_LIST(mark) marks; // strand i starts at mark 2i and ends at mark 2i + 1; the crossings follow
    cb_sets nodes;       // of marks
    const cb_box_tree *mark_tree;
    cb_ints near;
    cb_network network;
} weaver;

static void mark_ends(weaver *self) {
    for (int i = 0; i < self->strands.count; i++) {
        const cb_fence *fence = &self->strands.items[i].fence;
        CB_PUSH(self->scratch, self->marks, (mark){cb_border_start(&fence->border), fence->reach});
        CB_PUSH(self->scratch, self->marks, (mark){cb_border_end(&fence->border), fence->reach});
    }
}

static void mark_crossings(weaver *self, cb_cuts cuts) {
    cb_box *boxes = CB_NEW(self->scratch, cb_box, cuts.count);
    for (int i = 0; i < cuts.count; i++) boxes[i] = cuts.items[i].fence.box;
    const cb_box_tree *tree = cb_box_tree_new(self->scratch, boxes, cuts.count);
    cb_doubles found = {0};
    for (int i = 0; i < cuts.count; i++) {
        if (cuts.items[i].on_border) continue;
        const cb_fence *fence = &cuts.items[i].fence;
        cb_box_tree_find(self->scratch, tree, boxes[i], &self->near);
        found.count = 0;
        for (int k = 0; k < self->near.count; k++)
            if (self->near.items[k] > i && !cuts.items[self->near.items[k]].on_border)
                cb_add_crossings(self->scratch, self->field, fence, &cuts.items[self->near.items[k]].fence, &found);
        for (int k = 0; k < found.count; k++) {
            cb_station place =
                cb_border_station(&fence->border, self->field->carrier, found.items[k], self->field->tolerances);
            CB_PUSH(self->scratch, self->marks, (mark){place, fence->reach});
        }
    }
}

static cb_box box_of_mark(const mark *at) {
    return cb_box_widen((cb_box){at->place.point, at->place.point}, at->reach);
}

// Sewing has settled which vertices are one, and which borders they lie on.
static bool is_vertex(const weaver *self, int index) {
    return index < 2 * self->field->fences.count;
}

static void gather_nodes(weaver *self) {
    const mark *marks = self->marks.items;
    cb_box *boxes = CB_NEW(self->scratch, cb_box, self->marks.count);
    for (int i = 0; i < self->marks.count; i++) boxes[i] = box_of_mark(&marks[i]);
    self->mark_tree = cb_box_tree_new(self->scratch, boxes, self->marks.count);
    self->nodes = cb_sets_new(self->scratch, self->marks.count);
    for (int i = 0; i < self->marks.count; i++) {
        cb_box_tree_find(self->scratch, self->mark_tree, boxes[i], &self->near);
        for (int k = 0; k < self->near.count; k++) {
            int j = self->near.items[k];
            double reach = is_vertex(self, j) ? self->field->tolerances->point : marks[i].reach + marks[j].reach;
            if (j > i && cb_field_distance(self->field, marks[i].place, marks[j].place) <= reach)
                cb_sets_join(self->nodes, i, j, false);
        }
    }
}

// The marks on a strand, other than at its ends, in the order in which it passes them. The key is the parameter times
// `sense`.
static cb_ranking marks_on(weaver *self, int index, double sense) {
    const cb_fence *fence = &self->strands.items[index].fence;
    int start = cb_sets_find(self->nodes, 2 * index), end = cb_sets_find(self->nodes, 2 * index + 1);
    cb_ranking found = {0};
    cb_box_tree_find(self->scratch, self->mark_tree, fence->box, &self->near);
    for (int k = 0; k < self->near.count; k++) {
        if (is_vertex(self, 2 * index) && is_vertex(self, self->near.items[k])) continue;
        const mark *at = &self->marks.items[self->near.items[k]];
        int node = cb_sets_find(self->nodes, self->near.items[k]);
        cb_station foot;
        if (node != start && node != end &&
            cb_field_border_distance(self->field, &fence->border, at->place, &foot) <= fence->reach + at->reach)
            CB_PUSH(self->scratch, found, (cb_ranked){sense * foot.t, self->near.items[k]});
    }
    cb_sort_ranked(found.items, found.count);
    return found;
}

static void add_arc(weaver *self, int strand, cb_station from, cb_station to, int start, int end) {
    const cb_cut *whole = &self->strands.items[strand];
    cb_border border = cb_border_part(self->arena, &whole->fence.border, from, to);
    cb_arc arc = {cb_fence_new(border, whole->fence.reach, self->field->tolerances),
                  {start, end},
                  .own = strand < self->field->fences.count};
    if (!arc.own) CB_PUSH(self->arena, arc.labels, whole->label);
    CB_PUSH(self->arena, self->network.arcs, arc);
}

static void split_strand(weaver *self, int index) {
    const cb_border *border = &self->strands.items[index].fence.border;
    cb_station from = cb_border_start(border), end = cb_border_end(border);
    double sense = end.t > from.t ? 1 : -1;
    cb_ranking passed = marks_on(self, index, sense);
    int last = 2 * index;
    for (int k = 0; k < passed.count; k++) {
        int next = passed.items[k].index;
        cb_station to =
            cb_border_station(border, self->field->carrier, sense * passed.items[k].key, self->field->tolerances);
        if (to.t == from.t || to.t == end.t)
            cb_sets_join(self->nodes, next, to.t == end.t ? 2 * index + 1 : last, false);
        if (to.t == end.t || cb_sets_find(self->nodes, next) == cb_sets_find(self->nodes, last)) continue;
        add_arc(self, index, from, to, last, next);
        from = to;
        last = next;
    }
    add_arc(self, index, from, end, last, 2 * index + 1);
}

static bool coincide(const weaver *self, const cb_arc *a, const cb_arc *b) {
    int turned = a->nodes[0] != b->nodes[0];
    if (a->nodes[0] != b->nodes[turned] || a->nodes[1] != b->nodes[!turned] || b->own) return false;
    cb_station foot, middle = cb_field_station(self->field, &b->fence.border, 0.5);
    return cb_field_border_distance(self->field, &a->fence.border, middle, &foot) <=
           2 * (a->fence.reach + b->fence.reach);
}

// Names nodes by their lowest mark, and drops the arcs that have shrunk into a node or repeat an earlier one.
static void merge_arcs(weaver *self) {
    cb_arc *arcs = self->network.arcs.items;
    cb_ints *at_node = CB_NEW(self->scratch, cb_ints, self->marks.count);
    int kept = 0;
    for (int i = 0; i < self->network.arcs.count; i++) {
        cb_arc arc = arcs[i];
        for (int end = 0; end < 2; end++) arc.nodes[end] = cb_sets_find(self->nodes, arc.nodes[end]);
        double extent = cb_box_diagonal(cb_border_box(&arc.fence.border));
        double width = cb_distance(cb_border_start(&arc.fence.border).point, cb_border_end(&arc.fence.border).point);
        if (arc.nodes[0] == arc.nodes[1] && extent <= 2 * (width + arc.fence.reach)) continue;
        cb_ints *rivals = &at_node[cb_min_int(arc.nodes[0], arc.nodes[1])];
        cb_arc *twin = NULL;
        for (int k = 0; k < rivals->count && !twin; k++)
            if (coincide(self, &arcs[rivals->items[k]], &arc)) twin = &arcs[rivals->items[k]];
        for (int k = 0; twin && k < arc.labels.count; k++) CB_PUSH(self->arena, twin->labels, arc.labels.items[k]);
        if (twin) continue;
        CB_PUSH(self->scratch, *rivals, kept);
        arcs[kept++] = arc;
    }
    self->network.arcs.count = kept;
}

const int *cb_valences(cb_arena *arena, const cb_network *network) {
    int *valence = CB_NEW(arena, int, network->node_count);
    for (int i = 0; i < 2 * network->arcs.count; i++) valence[network->arcs.items[i / 2].nodes[i % 2]]++;
    return valence;
}

// Where a curve passes from one face to the next, a gap between those faces or a grazing angle parts its two ends.
// Joins each loose end to the nearest other node within the widest gap, and returns whether there was any.
static bool tie_loose_ends(weaver *self) {
    const cb_network *network = &self->network;
    bool tied = false;
    const int *valence = cb_valences(self->scratch, network);
    for (int i = 0; i < 2 * network->arcs.count; i++) {
        const int *ends = network->arcs.items[i / 2].nodes;
        if (valence[ends[i % 2]] != 1) continue;
        const mark *loose = &self->marks.items[ends[i % 2]];
        double gap = self->field->tolerances->gap, least = INFINITY;
        int best = ends[i % 2];
        cb_box_tree_find(self->scratch, self->mark_tree, cb_box_widen(box_of_mark(loose), gap), &self->near);
        for (int k = 0; k < self->near.count; k++) {
            int node = self->near.items[k];
            if (!valence[node] || node == ends[i % 2]) continue;
            double distance = cb_field_distance(self->field, loose->place, self->marks.items[node].place);
            // Another loose end is the likelier partner.
            double rank = distance + (valence[node] > 1 || node == ends[!(i % 2)] ? gap : 0);
            if (distance > gap || rank >= least) continue;
            least = rank;
            best = node;
        }
        cb_sets_join(self->nodes, ends[i % 2], best, false);
        tied |= best != ends[i % 2];
    }
    return tied;
}

// Sewing tells by their exact ends which borders of a region meet in one vertex.
static void snap_to_nodes(const weaver *self) {
    for (cb_arc *arc = self->network.arcs.items; arc < self->network.arcs.items + self->network.arcs.count; arc++) {
        cb_station start = cb_border_start(&arc->fence.border), end = cb_border_end(&arc->fence.border);
        start.point = self->marks.items[arc->nodes[0]].place.point;
        end.point = self->marks.items[arc->nodes[1]].place.point;
        arc->fence.border = cb_border_part(self->arena, &arc->fence.border, start, end);
    }
}

cb_network cb_weave(cb_arena *arena, const cb_field *field, cb_cuts cuts) {
    weaver self = {arena, cb_arena_child(arena), .field = field};
    for (int i = 0; i < field->fences.count; i++)
        CB_PUSH(self.scratch, self.strands, (cb_cut){field->fences.items[i], -1, true});
    for (int i = 0; i < cuts.count; i++) CB_PUSH(self.scratch, self.strands, cuts.items[i]);
    mark_ends(&self);
    mark_crossings(&self, cuts);
    gather_nodes(&self);
    self.network.node_count = self.marks.count;
    for (int i = 0; i < self.strands.count; i++) split_strand(&self, i);
    do merge_arcs(&self);
    while (tie_loose_ends(&self));
    snap_to_nodes(&self);
    cb_arena_free(self.scratch);
    return self.network;
}
