// The demands are the leaves of a tree of boxes, four to a branch. Each box knows the least size within it, so a search
// can skip those that are too far to matter.
#include "mesh/size_field.h"

#include "base/box_tree.h"
#include "base/lanes.h"

// Each side may be this share longer than its neighbour.
static const float GROWTH = 0.4F;
// Sizes are rounded to this many binary digits. Those that differ only by noise are then equal, which ends searches.
enum { DIGITS = 9 };

// Branch b has the children 4 b + 1 to 4 b + 4; those from `first_twig` on hold demands. Spare lanes ask for nothing.
typedef struct cb_size_branch {
    cb_lanes3 low, high;
    cb_lanes sizes;
} branch;

// By Veltkamp's splitting.
static double rounded(double size) {
    double large = size * (0x1p53 / (1 << DIGITS) + 1);
    return large - (large - size);
}

static void put_demand(branch *self, int lane, cb_demand demand) {
    cb_lanes3_put(&self->low, lane, demand.box.low);
    cb_lanes3_put(&self->high, lane, demand.box.high);
    self->sizes[lane] = (float)demand.size;
}

// Returns what covers all the demands under this branch, which has room for `room`, from the one at `first` in order.
static cb_demand fill(const cb_size_field *field, int index, cb_demands demands, const int *order, int first,
                      int room) {
    cb_demand all = {cb_box_empty(), INFINITY};
    for (int lane = 0; lane < CB_LANES; lane++, first += room / CB_LANES) {
        cb_demand part = {cb_box_empty(), INFINITY};
        if (first < demands.count && room > CB_LANES) {
            part = fill(field, CB_LANES * index + 1 + lane, demands, order, first, room / CB_LANES);
        } else if (first < demands.count) {
            cb_demand own = demands.items[order[first]];
            part = (cb_demand){{cb_sub(own.box.low, field->origin), cb_sub(own.box.high, field->origin)},
                               rounded(own.size)};
        }
        put_demand(&field->branches[index], lane, part);
        all = (cb_demand){cb_box_join(all.box, part.box), cb_min(all.size, part.size)};
    }
    return all;
}

cb_size_field cb_size_field_new(cb_arena *arena, cb_demands demands) {
    cb_size_field field = {.origin = demands.count ? demands.items->box.low : (cb_vec3){0, 0, 0}};
    int room = CB_LANES;
    for (; room < demands.count; room *= CB_LANES) field.first_twig = CB_LANES * field.first_twig + 1;
    field.branches = CB_NEW(arena, branch, field.first_twig + demands.count / CB_LANES + 1);
    cb_arena *scratch = cb_arena_child(arena);
    cb_box *boxes = CB_NEW(scratch, cb_box, demands.count);
    for (int i = 0; i < demands.count; i++) boxes[i] = demands.items[i].box;
    fill(&field, 0, demands, cb_order_boxes(scratch, boxes, demands.count), 0, room);
    cb_arena_free(scratch);
    return field;
}

static cb_lanes gap(cb_lanes low, cb_lanes high, cb_lanes at) {
    return cb_lanes_max(cb_lanes_max(low - at, at - high), cb_lanes_of(0));
}

static inline cb_lanes lower_bounds(const branch *self, const cb_lanes3 *at) {
    cb_lanes3 way = {gap(self->low.x, self->high.x, at->x), gap(self->low.y, self->high.y, at->y),
                     gap(self->low.z, self->high.z, at->z)};
    return self->sizes + GROWTH * cb_lanes_sqrt(cb_lanes3_dot(way, way));
}

// The most promising child first. The result, like `least`, is the same in every lane.
static cb_lanes descend(const cb_size_field *field, int index, const cb_lanes3 *at, cb_lanes least) {
    cb_lanes bounds = lower_bounds(&field->branches[index], at);
    if (index >= field->first_twig) return cb_lanes_min(least, cb_lanes_least(bounds));
    for (unsigned open = cb_lane_bits(bounds < least), best = cb_lane_bits(bounds == cb_lanes_least(bounds)); open;
         best = ~0U) {
        int lane = __builtin_ctz(open & best);
        least = descend(field, CB_LANES * index + 1 + lane, at, least);
        open &= ~(1U << lane) & cb_lane_bits(bounds < least);
    }
    return least;
}

double cb_size_at(const cb_size_field *field, cb_vec3 point, double limit) {
    cb_lanes3 at = cb_lanes3_of(cb_sub(point, field->origin));
    float least = descend(field, 0, &at, cb_lanes_of((float)limit))[0];
    return least < (float)limit ? least : limit;
}
