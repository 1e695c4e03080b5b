#include "support/files.h"

#include <check.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int is_content(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..");
}

void empty_folder(const char *path) {
    DIR *folder = opendir(path);
    if (!folder) return;
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (is_content(entry)) unlinkat(dirfd(folder), entry->d_name, 0);
    closedir(folder);
}

static void remove_folder(void *path) {
    empty_folder(path);
    rmdir(path);
}

void enter_new_folder(cb_arena *arena) {
    char *path = cb_format(arena, "%s/tests/folder-XXXXXX", BUILD_DIR);
    ck_assert_ptr_nonnull(mkdtemp(path));
    cb_arena_defer(arena, remove_folder, path);
    ck_assert_int_eq(chdir(path), 0);
}

const char *folder_listing(cb_arena *arena) {
    struct dirent **entries;
    int count = scandir(".", &entries, is_content, alphasort);
    ck_assert_int_ge(count, 0);
    const char *listing = "";
    for (int i = 0; i < count; i++) {
        listing = cb_format(arena, "%s%s%s", listing, i ? " " : "", entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return listing;
}

void put_file(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    ck_assert_msg(file, "cannot create %s", path);
    fputs(text, file);
    ck_assert_int_eq(fclose(file), 0);
}

char *get_file(cb_arena *arena, const char *path) {
    struct stat status;
    ck_assert_msg(!stat(path, &status), "%s is missing", path);
    char *text = CB_NEW(arena, char, status.st_size + 1);
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fread(text, 1, (size_t)status.st_size, file), (size_t)status.st_size);
    fclose(file);
    return text;
}
