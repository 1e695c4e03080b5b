// The faces round a crowded edge are the blades of a fan. The wedges between them join the sides of the faces into
// the cells of space, and rays find the cell that is the open air. Faces with air on just one side are the skin, and
// are joined across the material. So an outer skin closes over its ribs and past its fins, and bodies that touch along
// an edge stay apart. Of the other faces, those that continue each other best are joined.
#include "model/fans.h"

#include "model/rays.h"

// A blade's direction is a chord of this many gaps, so that faces which are tangent at the edge have an order too.
static const double CHORD = 10;
// Bends that differ by less are equal, and the larger faces are preferred.
static const double SAME_BEND = 0.1 * CB_DEGREE;
// The cell that rays come from so often is the air.
enum { AIR_VOTES = 4 };

typedef struct blade {
    int piece;
    double angle;  // round the edge
    bool forward;  // its border runs along the fan's axis, so that Su x Sv points to the next blade
    bool touching; // the next blade lies on top of it
} blade;
typedef CB_LIST(blade) fan;

// Side 2r of region r is behind Su x Sv, and side 2r + 1 is in front.
typedef struct judge {
    cb_arena *arena;
    const cb_regions *regions;
    const cb_pieces *pieces;
    const cb_tolerances *tolerances;
    CB_LIST(fan) fans;
    double *angles; // by piece
    int *mates;     // by piece: the one chosen for it, plus one
    cb_sets cells;  // of sides
    bool *air;      // by cell
} judge;

static int region_of(const judge *self, int piece) {
    return self->pieces->items[piece].region;
}

static void mate(judge *self, int a, int b) {
    self->mates[a] = b + 1;
    self->mates[b] = a + 1;
}

static void join_sides(judge *self, int a, int b, bool same_way) {
    for (int side = 0; side < 2; side++)
        cb_sets_join(self->cells, 2 * region_of(self, a) + side, 2 * region_of(self, b) + (side != same_way), false);
}

static bool is_in_one_shell(const judge *self, cb_sets shells, cb_match pair) {
    return !pair.doubtful &&
           cb_sets_find(shells, region_of(self, pair.a)) == cb_sets_find(shells, region_of(self, pair.b));
}

// Faces on top of each other have no order round their edge, but a body that is joined elsewhere knows its own.
static void complete_bodies(judge *self, cb_sets shells, cb_sets groups, cb_matches rivals) {
    bool *doubtful = CB_NEW(self->arena, bool, self->pieces->count);
    int *offers = CB_NEW(self->arena, int, self->pieces->count);
    for (const cb_match *pair = rivals.items; pair < rivals.items + rivals.count; pair++) {
        doubtful[cb_sets_find(groups, pair->a)] |= pair->doubtful;
        offers[pair->a] += is_in_one_shell(self, shells, *pair);
        offers[pair->b] += is_in_one_shell(self, shells, *pair);
    }
    for (const cb_match *pair = rivals.items; pair < rivals.items + rivals.count; pair++) {
        if (!doubtful[cb_sets_find(groups, pair->a)] || offers[pair->a] != 1 || offers[pair->b] != 1 ||
            !is_in_one_shell(self, shells, *pair))
            continue;
        mate(self, pair->a, pair->b);
        join_sides(self, pair->a, pair->b, pair->same_way);
    }
}

// Of two faces on top of each other, the later lies in front of the earlier, so that all their edges agree.
static void order_twins(const judge *self, fan *blades, double slack) {
    for (int i = 0; i < blades->count; i++) {
        blade *here = &blades->items[i], *next = &blades->items[(i + 1) % blades->count];
        here->touching = here != next && fabs(remainder(next->angle - here->angle, 2 * CB_PI)) <= slack;
        bool earlier = region_of(self, here->piece) < region_of(self, next->piece);
        if (!here->touching || (earlier ? here->forward : !next->forward)) continue;
        blade held = *here;
        *here = (blade){next->piece, next->angle, next->forward, true};
        *next = (blade){held.piece, held.angle, held.forward, next->touching};
    }
}

static fan spread_fan(judge *self, cb_ints members) {
    const cb_piece *first = &self->pieces->items[members.items[0]];
    double middle = cb_border_parameter(&first->border, 0.5);
    double chord = cb_min(CHORD * self->tolerances->gap, first->length / 4);
    cb_vec3 centre = cb_curve_point(first->border.curve, middle), axis = cb_border_direction(&first->border, middle);
    cb_vec3 x = cb_perpendicular(axis), y = cb_cross(axis, x);
    blade *blades = CB_NEW(self->arena, blade, members.count);
    cb_ranked *order = CB_NEW(self->arena, cb_ranked, members.count);
    for (int i = 0; i < members.count; i++) {
        const cb_border *border = &self->pieces->items[members.items[i]].border;
        const cb_carrier *carrier = &self->regions->items[region_of(self, members.items[i])].carrier;
        double t;
        cb_border_nearest(border, centre, &t);
        cb_station at = cb_border_station(border, carrier, t, self->tolerances);
        cb_vec3 start = cb_carrier_point(carrier, at.uv);
        cb_vec3 aim = cb_add_scaled(start, cb_border_inward(border, carrier, at), chord);
        cb_vec3 way = cb_sub(cb_carrier_project(carrier, aim, self->tolerances->solve, &at.uv), start);
        double angle = self->angles[members.items[i]] = atan2(cb_dot(way, y), cb_dot(way, x));
        blades[i] = (blade){members.items[i], angle, .forward = cb_dot(cb_border_direction(border, t), axis) > 0};
        order[i] = (cb_ranked){angle, i};
    }
    cb_sort_ranked(order, members.count);
    fan sorted = {0};
    for (int i = 0; i < members.count; i++) CB_PUSH(self->arena, sorted, blades[order[i].index]);
    order_twins(self, &sorted, self->tolerances->point / chord);
    return sorted;
}

static void spread_fans(judge *self, cb_sets groups) {
    cb_ints *members = CB_NEW(self->arena, cb_ints, self->pieces->count);
    for (int i = 0; i < self->pieces->count; i++) {
        cb_ints *group = &members[cb_sets_find(groups, i)];
        if (self->pieces->items[i].waiting && !self->mates[i]) CB_PUSH(self->arena, *group, i);
    }
    for (int i = 0; i < self->pieces->count; i++)
        if (members[i].count) CB_PUSH(self->arena, self->fans, spread_fan(self, members[i]));
}

// The side that looks at the next blade, or at the one before.
static int side_of(const judge *self, blade one, bool ahead) {
    return 2 * region_of(self, one.piece) + (one.forward == ahead);
}

static int cell_of(const judge *self, blade one, bool ahead) {
    return cb_sets_find(self->cells, side_of(self, one, ahead));
}

// The two sides of a face meet round a free edge, unless that is so short that it will shrink into a vertex.
static void gather_cells(judge *self) {
    for (int i = 0; i < self->pieces->count; i++) {
        const cb_piece *piece = &self->pieces->items[i];
        if (piece->partner >= 0)
            join_sides(self, i, piece->partner, piece->same_way);
        else if (!piece->waiting && piece->length > 2 * self->tolerances->gap)
            join_sides(self, i, i, true);
    }
    for (const fan *one = self->fans.items; one < self->fans.items + self->fans.count; one++)
        for (int i = 0; i < one->count; i++)
            cb_sets_join(self->cells, side_of(self, one->items[i], true),
                         side_of(self, one->items[(i + 1) % one->count], false), false);
}

// The cell between two walls on top of each other has no room for material.
static void find_films(judge *self) {
    for (int touching = 1; touching >= 0; touching--)
        for (const fan *one = self->fans.items; one < self->fans.items + self->fans.count; one++)
            for (int i = 0; i < one->count; i++)
                if (one->items[i].touching == touching) self->air[cell_of(self, one->items[i], true)] = touching;
}

// `votes` are by cell.
static void find_air_round(judge *self, cb_ints members, cb_box *rooms, int *votes) {
    cb_arena *scratch = cb_arena_child(self->arena);
    for (int k = 0; k < members.count; k++) {
        const cb_region *region = &self->regions->items[members.items[k]];
        rooms[members.items[k]] = cb_region_room(region, cb_region_box(scratch, region), self->tolerances);
    }
    cb_target target = {scratch, self->regions, rooms, members, .tolerances = self->tolerances};
    cb_ray ray;
    int best = -1;
    for (int attempt = 0; attempt < CB_MOST_RAYS && (best < 0 || votes[best] < AIR_VOTES); attempt++) {
        if (!cb_aim_ray(scratch, self->regions, members, attempt, &ray) || !cb_cross_target(&target, ray)) continue;
        for (int last = 0; last < 2 && target.crossings.count; last++) {
            int side = target.crossings.items[last ? target.crossings.count - 1 : 0].index ^ !last;
            int cell = cb_sets_find(self->cells, side);
            votes[cell]++;
            if (best < 0 || votes[cell] > votes[best]) best = cell;
        }
    }
    if (best >= 0) self->air[best] = true;
    cb_arena_free(scratch);
}

// Each cluster of connected faces has its own air, even one within another.
static void find_air(judge *self) {
    int count = self->regions->count;
    cb_sets clusters = cb_sets_new(self->arena, count);
    for (int side = 0; side < 2 * count; side++)
        cb_sets_join(clusters, side / 2, cb_sets_find(self->cells, side) / 2, false);
    cb_ints *members = CB_NEW(self->arena, cb_ints, count);
    for (int r = 0; r < count; r++) {
        cb_ints *cluster = &members[cb_sets_find(clusters, r)];
        CB_PUSH(self->arena, *cluster, r);
    }
    cb_box *rooms = CB_NEW(self->arena, cb_box, count);
    int *votes = CB_NEW(self->arena, int, 2 * (size_t)count);
    for (const fan *one = self->fans.items; one < self->fans.items + self->fans.count; one++) {
        cb_ints *cluster = &members[cb_sets_find(clusters, region_of(self, one->items[0].piece))];
        if (cluster->count) find_air_round(self, *cluster, rooms, votes);
        cluster->count = 0;
    }
}

static void mate_skin(judge *self, fan blades) {
    for (int i = 0; i < blades.count; i++) {
        blade start = blades.items[i];
        if (!self->air[cell_of(self, start, false)] || self->air[cell_of(self, start, true)]) continue;
        int end = (i + 1) % blades.count;
        while (!self->air[cell_of(self, blades.items[end], true)]) end = (end + 1) % blades.count;
        mate(self, start.piece, blades.items[end].piece);
    }
}

// Mates come first, and doubtful pairs last.
static cb_matches rank_rivals(cb_arena *arena, const judge *self, cb_matches rivals) {
    double *perimeters = CB_NEW(self->arena, double, self->regions->count);
    for (int i = 0; i < self->pieces->count; i++) perimeters[region_of(self, i)] += self->pieces->items[i].length;
    cb_ranked *order = CB_NEW(self->arena, cb_ranked, rivals.count);
    for (int i = 0; i < rivals.count; i++) {
        cb_match pair = rivals.items[i];
        double bend = CB_PI - fabs(remainder(self->angles[pair.a] - self->angles[pair.b], 2 * CB_PI));
        double size =
            (perimeters[region_of(self, pair.a)] + perimeters[region_of(self, pair.b)]) / self->tolerances->diagonal;
        double rank = round((bend + pair.doubtful * CB_PI) / SAME_BEND) + 1 / (1 + size);
        order[i] = (cb_ranked){self->mates[pair.a] == pair.b + 1 ? -1 : rank, i};
    }
    cb_sort_ranked(order, rivals.count);
    cb_matches ranked = {0};
    for (int i = 0; i < rivals.count; i++) CB_PUSH(arena, ranked, rivals.items[order[i].index]);
    return ranked;
}

cb_matches cb_settle_fans(cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces, cb_sets shells,
                          cb_matches rivals, const cb_tolerances *tolerances) {
    cb_arena *scratch = cb_arena_child(arena);
    judge self = {scratch,
                  regions,
                  pieces,
                  tolerances,
                  .angles = CB_NEW(scratch, double, pieces->count),
                  .mates = CB_NEW(scratch, int, pieces->count),
                  .cells = cb_sets_new(scratch, 2 * regions->count),
                  .air = CB_NEW(scratch, bool, 2 * (size_t)regions->count)};
    cb_sets groups = cb_sets_new(scratch, pieces->count);
    for (int i = 0; i < rivals.count; i++) cb_sets_join(groups, rivals.items[i].a, rivals.items[i].b, false);
    complete_bodies(&self, shells, groups, rivals);
    spread_fans(&self, groups);
    gather_cells(&self);
    find_films(&self);
    find_air(&self);
    for (int i = 0; i < self.fans.count; i++) mate_skin(&self, self.fans.items[i]);
    cb_matches ranked = rank_rivals(arena, &self, rivals);
    cb_arena_free(scratch);
    return ranked;
}
