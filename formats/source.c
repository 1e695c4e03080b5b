#include "formats/source.h"

#include "formats/text.h"
#include "formats/unpack.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

typedef struct encoding {
    size_t width; // of a code unit, in bytes
    bool big_endian;
} encoding;

static uint32_t unit_at(const unsigned char *at, encoding form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.width; i++) unit = unit << 8 | at[form.big_endian ? i : form.width - 1 - i];
    return unit;
}

// A wide encoding shows in a byte-order mark, or in first characters that are all ASCII when it is assumed.
static bool is_encoded(cb_bytes bytes, encoding form) {
    enum { WITNESSES = 4 };
    if (bytes.length >= form.width && unit_at(bytes.data, form) == 0xFEFF) return true;
    if (bytes.length < WITNESSES * form.width) return false;
    for (size_t i = 0; i < WITNESSES; i++) {
        uint32_t unit = unit_at(bytes.data + i * form.width, form);
        if (!unit || unit >= 0x80) return false;
    }
    return true;
}

static cb_bytes transcode(cb_arena *arena, cb_bytes bytes, encoding form) {
    char *text = cb_alloc(arena, bytes.length / 2 + 1, 3), *out = text;
    for (size_t at = 0; at + form.width <= bytes.length; at += form.width) {
        uint32_t code = unit_at(bytes.data + at, form);
        if (form.width == 2 && (code & 0xFC00) == 0xD800 && at + 4 <= bytes.length) {
            uint32_t low = unit_at(bytes.data + at + 2, form);
            if ((low & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10) + (low & 0x3FF);
                at += 2;
            }
        }
        out = cb_put_utf8(out, code);
    }
    return (cb_bytes){(unsigned char *)text, (size_t)(out - text)};
}

// Returns the new length. Carriage returns before a line feed are one line end with it, however many they are.
static size_t unify_line_ends(char *text, size_t length) {
    char *end = text + length, *out = memchr(text, '\r', length);
    if (!out) return length;
    for (const char *at = out; at < end;) {
        const char *run = at;
        while (at < end && *at == '\r') at++;
        if (at == end || *at != '\n')
            for (; run < at; run++) *out++ = '\n';
        const char *next = memchr(at, '\r', (size_t)(end - at));
        size_t count = (size_t)((next ? next : end) - at);
        memmove(out, at, count);
        out += count;
        at += count;
    }
    return (size_t)(out - text);
}

static _Noreturn void refuse_size(cb_arena *arena, const char *path) {
    cb_fail(arena, C2B_ERROR_INPUT, "%s: the file is larger than the limit of 2 GiB", path);
}

// Works in place where it can.
static cb_source decode(cb_arena *arena, const char *path, cb_bytes bytes) {
    static const encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    cb_source source = {.path = cb_format(arena, "%s", path)};
    bytes = cb_unpack(arena, path, bytes);
    for (int i = 0; i < CB_COUNT(wide) && !source.transcoded; i++) {
        source.transcoded = is_encoded(bytes, wide[i]);
        if (source.transcoded) bytes = transcode(arena, bytes, wide[i]);
    }
    if (bytes.length > CB_LARGEST_INPUT) refuse_size(arena, path);
    size_t mark = bytes.length >= 3 && !memcmp(bytes.data, "\xEF\xBB\xBF", 3) ? 3 : 0;
    char *text = (char *)bytes.data + mark;
    size_t length = unify_line_ends(text, bytes.length - mark);
    while (length && text[length - 1] == '\x1A') length--;
    text[length] = '\0';
    if (strspn(text, " \t\n") == length) cb_fail(arena, C2B_ERROR_INPUT, "%s: the file is empty", path);
    source.text = text;
    source.length = length;
    return source;
}

cb_source cb_source_from_memory(cb_arena *arena, const char *path, const void *bytes, size_t length) {
    if (length > CB_LARGEST_INPUT) refuse_size(arena, path);
    cb_bytes copy = {cb_alloc(arena, length + 1, 1), length};
    if (length) memcpy(copy.data, bytes, length);
    return decode(arena, path, copy);
}

static _Noreturn void refuse_access(cb_arena *arena, const char *path, int code) {
    char cause[128] = "unknown error";
    (void)strerror_r(code, cause, sizeof cause);
    cb_fail(arena, C2B_ERROR_INPUT, "%s: cannot read it: %s", path, cause);
}

static void close_file(void *file) {
    (void)fclose(file);
}

// A pipe has no size, so the buffer grows until it is not filled.
static cb_bytes read_all(cb_arena *arena, const char *path, FILE *file) {
    struct stat about;
    if (fstat(fileno(file), &about)) refuse_access(arena, path, errno);
    if (about.st_size > CB_LARGEST_INPUT) refuse_size(arena, path);
    cb_bytes bytes = {0};
    for (size_t capacity = (size_t)about.st_size + 4096;; capacity *= 2) {
        unsigned char *data = cb_alloc(arena, capacity, 1);
        if (bytes.length) memcpy(data, bytes.data, bytes.length);
        bytes.data = data;
        bytes.length += fread(data + bytes.length, 1, capacity - bytes.length, file);
        if (ferror(file)) refuse_access(arena, path, errno);
        if (bytes.length > CB_LARGEST_INPUT) refuse_size(arena, path);
        if (bytes.length < capacity) return bytes;
    }
}

cb_source cb_source_load(cb_arena *arena, const char *path) {
    cb_arena *scope = cb_arena_child(arena);
    FILE *file = fopen(path, "rb");
    if (!file) refuse_access(arena, path, errno);
    cb_arena_defer(scope, close_file, file);
    cb_bytes bytes = read_all(arena, path, file);
    cb_arena_free(scope);
    return decode(arena, path, bytes);
}
