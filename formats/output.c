#include "formats/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, MOST_TEMPORARY_NAMES = 1000 };

typedef struct output {
    const char *path;   // as the user gave it
    const char *target; // with symbolic links followed
    const char *folder; // of the target, with its last slash
    bool exists, direct;
    struct stat status; // of the target, or of its folder while it does not exist
    FILE *stream;
    const char *temporary, *backup; // each while that file exists
} output;

static _Noreturn void fail_to_write(cb_arena *arena, const output *file, int cause) {
    cb_fail(arena, C2B_ERROR_OUTPUT, "%s: cannot be written: %s", file->path, strerror(cause));
}

const char *cb_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static const char *folder_of(cb_arena *arena, const char *path) {
    int length = (int)(cb_base_name(path) - path);
    return length ? cb_format(arena, "%.*s", length, path) : "./";
}

// Unlike realpath, this also follows a link to a file that does not exist yet.
static const char *follow_links(cb_arena *arena, const char *path) {
    for (int i = 0; i < MOST_LINKS; i++) {
        char target[PATH_MAX];
        ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0) break;
        path = cb_format(arena, "%s%.*s", target[0] == '/' ? "" : folder_of(arena, path), (int)length, target);
    }
    return path;
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static output locate(cb_arena *arena, const char *path) {
    output file = {.path = path, .target = follow_links(arena, path)};
    file.folder = folder_of(arena, file.target);
    file.exists = !stat(path, &file.status);
    if (!file.exists && (errno != ENOENT || stat(file.folder, &file.status))) fail_to_write(arena, &file, errno);
    if (file.exists && S_ISDIR(file.status.st_mode)) fail_to_write(arena, &file, EISDIR);
    file.direct = file.exists && !S_ISREG(file.status.st_mode);
    return file;
}

static bool same_output(const output *a, const output *b) {
    return !a->direct && same_file(&a->status, &b->status) &&
           (a->exists || !strcmp(cb_base_name(a->target), cb_base_name(b->target)));
}

static output *locate_all(cb_arena *arena, cb_paths outputs, cb_paths inputs) {
    output *files = CB_NEW(arena, output, outputs.count);
    for (int i = 0; i < outputs.count; i++) {
        output *file = &files[i];
        *file = locate(arena, outputs.items[i]);
        struct stat input;
        for (int k = 0; k < inputs.count && file->exists && !file->direct; k++)
            if (!stat(inputs.items[k], &input) && same_file(&input, &file->status))
                cb_fail(arena, C2B_ERROR_USAGE, "%s: this output would overwrite the input %s", file->path,
                        inputs.items[k]);
        for (int k = 0; k < i; k++)
            if (same_output(file, &files[k]))
                cb_fail(arena, C2B_ERROR_USAGE, "%s: this output is the same file as %s", file->path, files[k].path);
        if ((file->exists && access(file->path, W_OK)) || (!file->direct && access(file->folder, W_OK | X_OK)))
            fail_to_write(arena, file, errno);
    }
    return files;
}

void cb_check_outputs(cb_arena *arena, cb_paths outputs, cb_paths inputs) {
    cb_arena *scratch = cb_arena_child(arena);
    locate_all(scratch, outputs, inputs);
    cb_arena_free(scratch);
}

static void open_output(cb_arena *arena, output *file) {
    int descriptor = file->direct ? open(file->path, O_WRONLY | O_CLOEXEC) : -1;
    for (int i = 0; !file->direct && descriptor < 0 && i < MOST_TEMPORARY_NAMES; i++) {
        const char *name = cb_format(arena, "%s.cad2bem-%ld-%d", file->folder, (long)getpid(), i);
        descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) file->temporary = name;
        if (descriptor < 0 && errno != EEXIST) break;
    }
    if (descriptor < 0) fail_to_write(arena, file, errno);
    // The file that is replaced hands down its permissions, where the file system has any.
    if (file->exists && !file->direct) (void)fchmod(descriptor, file->status.st_mode & 0777);
    file->stream = fdopen(descriptor, "w");
    if (!file->stream) {
        int cause = errno;
        close(descriptor);
        fail_to_write(arena, file, cause);
    }
}

static void close_output(cb_arena *arena, output *file) {
    // After an earlier error, one more byte makes the stream repeat its cause in errno.
    bool failed = ferror(file->stream);
    if (failed) fputc('\n', file->stream);
    errno = EIO;
    failed |= fclose(file->stream) != 0;
    file->stream = NULL;
    if (failed) fail_to_write(arena, file, errno);
}

// A second name for the file that is about to be replaced. Without hard links there is none.
static void keep_backup(cb_arena *arena, output *file) {
    const char *name = cb_format(arena, "%s-old", file->temporary);
    if (!link(file->target, name)) file->backup = name;
}

static void undo_replacement(output *file) {
    if (file->backup && !rename(file->backup, file->target)) file->backup = NULL;
    if (!file->exists) unlink(file->target);
}

static void move_into_place(cb_arena *arena, output *files, int count) {
    for (int i = 0; i + 1 < count; i++)
        if (files[i].exists && files[i].temporary) keep_backup(arena, &files[i]);
    for (int i = 0; i < count; i++) {
        if (files[i].temporary && rename(files[i].temporary, files[i].target)) {
            int cause = errno;
            for (int k = 0; k < i; k++) undo_replacement(&files[k]);
            fail_to_write(arena, &files[i], cause);
        }
        files[i].temporary = NULL;
    }
}

typedef struct job {
    output *files;
    int count;
    void (*write)(cb_arena *, int, FILE *, void *);
    void *data;
    cb_arena *writers; // the parent of their scratch space
} job;

static void write_all(cb_arena *arena, void *data) {
    const job *all = data;
    for (int i = 0; i < all->count; i++) {
        open_output(arena, &all->files[i]);
        cb_arena *scratch = cb_arena_child(all->writers);
        all->write(scratch, i, all->files[i].stream, all->data);
        close_output(arena, &all->files[i]);
        cb_arena_free(scratch);
    }
    move_into_place(arena, all->files, all->count);
}

void cb_write_outputs(cb_arena *arena, cb_paths outputs, cb_paths inputs,
                      void (*write)(cb_arena *, int, FILE *, void *), void *data) {
    cb_arena *scratch = cb_arena_child(arena);
    job all = {locate_all(scratch, outputs, inputs), outputs.count, write, data, cb_arena_child(scratch)};
    c2b_error error;
    c2b_status status = cb_try(scratch, write_all, &all, &error);
    // What a failed writer left behind may still flush into its stream, so that goes first.
    cb_arena_free(all.writers);
    for (int i = 0; i < all.count; i++) {
        if (all.files[i].stream) fclose(all.files[i].stream);
        if (all.files[i].temporary) unlink(all.files[i].temporary);
        if (all.files[i].backup) unlink(all.files[i].backup);
    }
    cb_arena_free(scratch);
    if (status) cb_fail(arena, status, "%s", error.message);
}
