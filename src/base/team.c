#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#include "base/team.h"

#include "base/clock.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

// Waking a thread takes longer than most gaps between loops last, so it watches for this long before it sleeps.
static const double WATCHFUL_SECONDS = 1e-3;

typedef struct task {
    struct task *older;
    void (*work)(int, void *);
    void *data;
    long number;
    int seats, taken, guests; // guests: at work now
} task;

// All but the atomic members need the lock.
struct cb_team {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_long changes;
    atomic_int busy;
    task *newest;           // of those that take guests
    void (*errand)(void *); // until a thread takes it
    void *errand_data;
    bool ending;
    int size, started;
    pthread_t threads[];
};

int cb_core_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (!sched_getaffinity(0, sizeof allowed, &allowed)) return CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (int)online : 1;
}

cb_team *cb_team_new(int size) {
    cb_team *team = malloc(sizeof *team + (size_t)size * sizeof(pthread_t));
    if (team) *team = (cb_team){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, .busy = 1, .size = size};
    return team;
}

// The lock is held only for a moment, so it is not worth sleeping for.
static void lock(cb_team *team) {
    enum { TRIES = 2000 };
    for (int i = 0; i < TRIES; i++)
        if (!pthread_mutex_trylock(&team->lock)) return;
    pthread_mutex_lock(&team->lock);
}

static void announce_change(cb_team *team) {
    team->changes++;
    pthread_cond_broadcast(&team->changed);
}

static void await_change(cb_team *team) {
    long seen = team->changes;
    double end = cb_now() + WATCHFUL_SECONDS;
    pthread_mutex_unlock(&team->lock);
    while (team->changes == seen && cb_now() < end) sched_yield();
    lock(team);
    if (team->changes == seen) pthread_cond_wait(&team->changed, &team->lock);
}

static void *serve(void *data);

// Each new thread starts the next, so that the caller pays for one. If it cannot start, the others do its share.
static void recruit(cb_team *team) {
    if (team->busy > team->started && team->started + 1 < team->size)
        team->started += !pthread_create(&team->threads[team->started], NULL, serve, team);
}

// A thread that waits for its own task joins only newer ones, in which it cannot have a seat already.
static void help_or_wait(cb_team *team, long own_number) {
    task *job = team->newest;
    while (job && job->taken == job->seats) job = job->older;
    if (!job || job->number <= own_number) {
        await_change(team);
        return;
    }
    int seat = job->taken++;
    job->guests++;
    team->busy++;
    if (job->taken < job->seats) recruit(team);
    pthread_mutex_unlock(&team->lock);
    job->work(seat, job->data);
    lock(team);
    team->busy--;
    job->guests--;
    // One that returns has found no more to do.
    job->seats = job->taken;
    announce_change(team);
}

static void run_errand(cb_team *team) {
    void (*errand)(void *) = team->errand;
    void *data = team->errand_data;
    team->errand = NULL;
    team->busy++;
    if (team->newest) recruit(team);
    pthread_mutex_unlock(&team->lock);
    errand(data);
    lock(team);
    team->busy--;
}

static void *serve(void *data) {
    cb_team *team = data;
    lock(team);
    while (!team->ending)
        if (team->errand)
            run_errand(team);
        else
            help_or_wait(team, -1);
    pthread_mutex_unlock(&team->lock);
    return NULL;
}

void cb_team_share(cb_team *team, int seats, void (*work)(int seat, void *data), void *data) {
    lock(team);
    task job = {team->newest, work, data, team->changes, seats, .taken = 1};
    team->newest = &job;
    if (seats > 1) recruit(team);
    announce_change(team);
    pthread_mutex_unlock(&team->lock);
    work(0, data);
    lock(team);
    task **link = &team->newest;
    while (*link != &job) link = &(*link)->older;
    *link = job.older;
    team->busy--;
    while (job.guests) help_or_wait(team, job.number);
    team->busy++;
    pthread_mutex_unlock(&team->lock);
}

void cb_team_offer(cb_team *team, void (*errand)(void *), void *data) {
    lock(team);
    team->errand = errand;
    team->errand_data = data;
    recruit(team);
    announce_change(team);
    pthread_mutex_unlock(&team->lock);
}

int cb_team_size(const cb_team *team) {
    return team->size;
}

bool cb_team_has_hands(const cb_team *team) {
    return team->busy < team->size;
}

void cb_team_free(cb_team *team) {
    if (!team) return;
    lock(team);
    team->ending = true;
    announce_change(team);
    pthread_mutex_unlock(&team->lock);
    for (int i = 0; i < team->started; i++) pthread_join(team->threads[i], NULL);
    pthread_cond_destroy(&team->changed);
    pthread_mutex_destroy(&team->lock);
    free(team);
}
