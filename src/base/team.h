// Threads that lend a hand if they are free. Nobody waits for one that has not begun, so unlike a barrier this costs
// nothing on a machine whose cores are taken.
#ifndef CB_TEAM_H
#define CB_TEAM_H

#include <stdbool.h>

typedef struct cb_team cb_team;

// Those that this process may use.
int cb_core_count(void);

// `size` counts the caller. The others start when there is work for them. NULL without memory.
cb_team *cb_team_new(int size);
// Ends the threads. Accepts NULL.
void cb_team_free(cb_team *team);

int cb_team_size(const cb_team *team);
// Whether a thread has nothing to do just now.
bool cb_team_has_hands(const cb_team *team);
// Calls `work` with seat 0, while other threads may call it once with each further seat below `seats`. Returns when all
// those calls have. `work` returns only when nothing is left to begin, and may call this in turn.
void cb_team_share(cb_team *team, int seats, void (*work)(int seat, void *data), void *data);
// Returns at once. Another thread may call `errand` before the team ends, unless a later one takes its place.
void cb_team_offer(cb_team *team, void (*errand)(void *), void *data);

#endif
