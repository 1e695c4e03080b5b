#include "base/library.h"

#include <dlfcn.h>
#include <pthread.h>
#include <string.h>

static bool fill_table(const cb_library *library) {
    void *handle = dlopen(library->file, RTLD_LAZY);
    for (size_t i = 0; handle && library->names[i]; i++) {
        void *function = dlsym(handle, library->names[i]);
        if (!function) return false;
        memcpy((char *)library->table + i * sizeof function, &function, sizeof function);
    }
    return handle != NULL;
}

static void try_loading(void *data) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    cb_library *library = data;
    pthread_mutex_lock(&lock);
    if (!library->loaded) library->loaded = fill_table(library);
    pthread_mutex_unlock(&lock);
}

void cb_expect_library(cb_arena *arena, cb_library *library) {
    if (!library->loaded) cb_team_offer(cb_arena_team(arena), try_loading, library);
}

void cb_load_library(cb_arena *arena, cb_library *library) {
    if (!library->loaded) try_loading(library);
    // Like a lack of memory, this is no fault of the model, and trying another way is of no use.
    if (!library->loaded)
        cb_fail(arena, C2B_ERROR_MEMORY, "the library %s is needed for %s, but cannot be loaded: %s", library->file,
                library->purpose, dlerror());
}
