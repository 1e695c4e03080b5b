#include "model/hosts.h"

#include "model/carrying.h"
#include "model/debris.h"

// A surface is continued by this many times `thin`, which allows for uneven parameters. Further than this share of its
// domain it is no guide.
static const double CONTINUATION = 2, LONGEST_CONTINUATION = 0.25;

typedef struct hosting {
    cb_arena *lasting, *arena;
    const cb_regions *regions;
    const cb_tolerances *tolerances;
    cb_host *hosts;        // by region; a carrier is made when it is first needed
    signed char *thinness; // by region: 1, -1, or 0 until it is known
} hosting;

static bool is_thin(const hosting *self, int region) {
    if (!self->thinness[region])
        self->thinness[region] = cb_region_is_sliver(&self->regions->items[region], self->tolerances->thin) ? 1 : -1;
    return self->thinness[region] > 0;
}

// Not across seams and poles, nor where a weight would vanish.
static cb_carrier continued(cb_arena *arena, const cb_carrier *carrier, const cb_tolerances *tolerances) {
    const cb_surface *surface = carrier->surface;
    for (int axis = 0; axis < 2; axis++) {
        if (cb_at2(carrier->period, axis) > 0) continue;
        double low = cb_at2(carrier->low, axis), high = cb_at2(carrier->high, axis);
        double step =
            (high - low) * cb_min(LONGEST_CONTINUATION, CONTINUATION * tolerances->thin / cb_at2(carrier->width, axis));
        surface = cb_surface_restrict(arena, surface, axis, carrier->pole[axis][0] ? low : low - step,
                                      carrier->pole[axis][1] ? high : high + step);
    }
    for (int i = 0; i < surface->basis[0].count * surface->basis[1].count; i++)
        if (!(surface->points[i].w > 0)) return *carrier;
    return cb_carrier_for_region(surface, tolerances);
}

// Whether the region of `other` can take in that of `piece`.
static bool can_host(const hosting *self, const cb_piece *piece, const cb_piece *other) {
    const cb_tolerances *tolerances = self->tolerances;
    const cb_region *guest = &self->regions->items[piece->region], *host = &self->regions->items[other->region];
    if (piece->gap > tolerances->fit || piece->length < tolerances->thin || !cb_is_whole_face(guest) ||
        guest->merged.count || !(cb_is_whole_face(host) || host->merged.count) ||
        !cb_faces_are_alike(guest->face, host->face) || !is_thin(self, piece->region) || is_thin(self, other->region))
        return false;
    cb_vec2 here = cb_border_rough_uv(&piece->border, cb_border_parameter(&piece->border, 0.5)),
            there = cb_border_rough_uv(&other->border, cb_border_parameter(&other->border, 0.5));
    if (cb_is_kink(cb_carrier_normal(&guest->carrier, here),
                   cb_scale(cb_carrier_normal(&host->carrier, there), piece->same_way ? -1 : 1)))
        return false;
    cb_carrier *carrier = &self->hosts[other->region].carrier;
    if (!carrier->surface) *carrier = continued(self->lasting, &host->carrier, tolerances);
    return cb_carries(self->arena, carrier, guest, there, tolerances->sliver, tolerances);
}

cb_hosts cb_find_hosts(cb_arena *lasting, cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces,
                       const cb_tolerances *tolerances) {
    hosting self = {lasting,
                    arena,
                    regions,
                    tolerances,
                    CB_NEW(arena, cb_host, regions->count),
                    CB_NEW(arena, signed char, regions->count)};
    const cb_piece **longest = CB_NEW(arena, const cb_piece *, regions->count);
    for (const cb_piece *piece = pieces->items; piece < pieces->items + pieces->count; piece++) {
        const cb_piece **best = &longest[piece->region];
        if (piece->partner >= 0 && (!*best || piece->length > (*best)->length) &&
            can_host(&self, piece, &pieces->items[piece->partner]))
            *best = piece;
    }
    for (int r = 0; r < regions->count; r++) {
        if (!longest[r]) continue;
        int host = pieces->items[longest[r]->partner].region;
        if (!self.hosts[host].members.count) CB_PUSH(arena, self.hosts[host].members, host);
        CB_PUSH(arena, self.hosts[host].members, r);
    }
    cb_hosts found = {0};
    for (int r = 0; r < regions->count; r++)
        if (self.hosts[r].members.count) CB_PUSH(arena, found, self.hosts[r]);
    return found;
}
