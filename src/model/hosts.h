// Finds, for each thin face beside a smooth edge, a neighbour whose surface can be continued over it.
#ifndef CB_HOSTS_H
#define CB_HOSTS_H

#include "model/pieces.h"

typedef struct cb_host {
    cb_ints members;    // the host's region, and then its guests
    cb_carrier carrier; // the host's, continued; it is within `sliver` of each guest
} cb_host;
typedef CB_LIST(cb_host) cb_hosts;

// No region is in two of them. The surfaces are made in `lasting`.
cb_hosts cb_find_hosts(cb_arena *lasting, cb_arena *arena, const cb_regions *regions, const cb_pieces *pieces,
                       const cb_tolerances *tolerances);

#endif
