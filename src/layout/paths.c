// Dijkstra's search. A path that goes straight through a quad merges the knobs of each side that it crosses; where it
// turns, three knobs merge, and the fourth loses a quad.
#include "layout/paths.h"

#include "base/sets.h"
#include "layout/valence.h"

// Of a step, so that the search stays near, and of a turn, which bends the quads round it.
static const double STEP_PRICE = 0.02, TURN_PRICE = 0.5;
// A path is given up when its harm passes this share of its quads, and this much.
static const double HARM_SHARE = 0.7, HARM_SLACK = 1.5;
// None starts at a side whose shrinking seems to do more harm than this.
static const double FIRST_HARM = 0.6;
// Beyond so many steps in all, the search only goes on straight.
enum { MOST_BRANCHES = 300, MOST_STEPS = 2000 };

// Knobs that merge, as the region at hand sees them.
typedef struct cluster {
    double opening, fines; // the fines before they merge
    int valence;
    cb_knob_kind kind;
} cluster;

typedef struct step {
    int side, before; // before: the last step
    int length;
    double harm;
    cluster ends; // of the side
} step;

struct cb_path_search {
    cb_arena *arena;
    const cb_quilt *quilt;
    const double *harms;
    int *reached, round; // by side: in which search
    CB_LIST(step) steps;
    cb_ranking open;
    cb_ints found;
    char apart[64]; // from the search of another thread
};

cb_path_search *cb_path_search_new(cb_arena *arena, const cb_quilt *quilt, const double *harms) {
    cb_path_search search = {arena, quilt, harms, .reached = CB_NEW(arena, int, 4 * (size_t)quilt->quads.count)};
    search.steps.capacity = search.open.capacity = search.found.capacity = MOST_STEPS + 2 * MOST_BRANCHES + 3;
    search.steps.items = CB_NEW(arena, step, search.steps.capacity);
    search.open.items = CB_NEW(arena, cb_ranked, search.open.capacity);
    search.found.items = CB_NEW(arena, int, search.found.capacity);
    return CB_COPY(arena, cb_path_search, &search, 1);
}

static inline cluster lone(const cb_quilt *quilt, int corner) {
    const cb_corner *own = cb_corner_at(quilt, corner);
    return (cluster){own->seat.opening, own->fine, own->valence, cb_knob_at(quilt, corner)->kind};
}

// False if they cannot merge by that side.
static inline bool absorb(const cb_quilt *quilt, cluster *self, int corner, int side) {
    cluster other = lone(quilt, corner);
    if (other.kind > self->kind) self->opening = other.opening;
    cb_knob_kind lower = other.kind < self->kind ? other.kind : self->kind;
    if (other.kind > self->kind) self->kind = other.kind;
    self->fines += other.fines;
    self->valence += other.valence;
    return lower <= (cb_corner_at(quilt, side)->trace < 0 ? CB_KNOB_FREE : CB_KNOB_SLIDING);
}

static inline double change(const cb_quilt *quilt, cluster self, int lost) {
    return cb_knob_fine(quilt, self.kind, self.opening, self.valence - lost) - self.fines;
}

static inline bool ends_of(const cb_quilt *quilt, int side, cluster *ends) {
    *ends = lone(quilt, side);
    return absorb(quilt, ends, cb_turn_corner(side, 1), side);
}

// Through the quad, to its side so many places on. The side of the result is -1 at a free edge.
static bool go_through(const cb_path_search *search, const step *from, int places, step *to) {
    const cb_quilt *quilt = search->quilt;
    int leaving = cb_turn_corner(from->side, places);
    const cb_corner *exit = cb_corner_at(quilt, leaving);
    if (exit->twin >= 0 && search->reached[exit->twin] == search->round) return false;
    double harm = search->harms[leaving] + (exit->twin < 0 ? 0 : search->harms[exit->twin]);
    to->side = exit->twin;
    if (places == 2) {
        if (!ends_of(quilt, leaving, &to->ends)) return false;
        harm += change(quilt, from->ends, 2);
        to->ends.valence -= 2;
    } else {
        to->ends = from->ends;
        if (!absorb(quilt, &to->ends, cb_turn_corner(from->side, places == 1 ? 2 : 3), leaving)) return false;
        harm += TURN_PRICE + change(quilt, lone(quilt, cb_turn_corner(from->side, places == 1 ? 3 : 2)), 1);
        to->ends.valence -= 3;
    }
    if (exit->trace >= 0) {
        harm += change(quilt, to->ends, 0);
        if (exit->twin >= 0) ends_of(quilt, exit->twin, &to->ends);
    }
    to->length = from->length + 1;
    to->harm = from->harm + cb_max(harm, 0);
    return to->harm < HARM_SHARE * to->length + HARM_SLACK;
}

static void add_step(cb_path_search *search, step next) {
    CB_PUSH(search->arena, search->steps, next);
    cb_heap_push(search->arena, &search->open,
                 (cb_ranked){next.harm + STEP_PRICE * next.length, search->steps.count - 1});
}

static cb_quad_path trace_back(cb_path_search *search, const step *end, int last) {
    while (search->found.count < end->length) CB_PUSH(search->arena, search->found, 0);
    for (int at = end->before; at >= 0; at = search->steps.items[at].before)
        search->found.items[search->steps.items[at].length] = search->steps.items[at].side;
    return (cb_quad_path){search->found, last};
}

cb_quad_path cb_find_path(cb_path_search *search, int first, const atomic_int *last_wanted) {
    const cb_quilt *quilt = search->quilt;
    const cb_corner *entry = cb_corner_at(quilt, first);
    search->round++;
    search->steps.count = search->open.count = search->found.count = 0;
    step start = {first, -1, .harm = search->harms[first]};
    if (!ends_of(quilt, first, &start.ends)) return (cb_quad_path){0};
    if (entry->trace < 0) start.ends.valence -= 2;
    if (change(quilt, start.ends, 2) + start.harm > FIRST_HARM) return (cb_quad_path){0};
    add_step(search, start);
    for (int taken = 0; search->open.count && taken < MOST_STEPS && first <= *last_wanted; taken++) {
        int index = cb_heap_pop(&search->open).index;
        step here = search->steps.items[index];
        if (index > 0 && (here.side < 0 || here.side == first))
            return here.harm < here.length ? trace_back(search, &here, here.side < 0 ? ~here.side : -1)
                                           : (cb_quad_path){0};
        if (search->reached[here.side] == search->round) continue;
        if (index > 0) search->reached[here.side] = search->round;
        if (quilt->frozen[quilt->quads.items[here.side / 4].region]) continue;
        for (int places = 1; places < 4; places++) {
            step next = {.before = index};
            if ((places != 2 && taken > MOST_BRANCHES) || !go_through(search, &here, places, &next)) continue;
            if (next.side < 0) next.side = ~cb_turn_corner(here.side, places);
            if (entry->twin < 0 ? next.side != ~first : next.side >= 0) add_step(search, next);
        }
        if (taken == MOST_BRANCHES) search->open.count = cb_min_int(search->open.count, 3);
    }
    return (cb_quad_path){0};
}
