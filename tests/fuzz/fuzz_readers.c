// A libFuzzer target for the reader that CAD2BEM_READER names. scripts/fuzz builds and runs it.
#include "formats/columns.h"
#include "formats/iges/iges.h"
#include "formats/source.h"
#include "formats/step/step.h"
#include "formats/xml/xml.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(readability-identifier-naming)
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
// NOLINTEND(readability-identifier-naming)

typedef struct input {
    const uint8_t *data;
    size_t size;
} input;

static void require(bool holds, const char *what) {
    if (holds) return;
    (void)fprintf(stderr, "broken promise: %s\n", what);
    abort();
}

static void check_trims(cb_trims trims) {
    for (int i = 0; i < trims.count; i++) {
        const cb_curve *curve = trims.items[i].curve;
        require(cb_curve_start(curve) < cb_curve_end(curve), "a curve has a domain");
        require(isfinite(cb_box_diagonal(cb_curve_box(curve))), "a curve is finite");
    }
}

static void check_faces(const cb_faces *faces) {
    require(faces->list.count > 0 && faces->unit > 0 && isfinite(faces->unit), "there are faces and a unit");
    for (const cb_face *face = faces->list.items; face < faces->list.items + faces->list.count; face++) {
        require(face->file && face->entity && face->body <= faces->body_count, "a face can be found");
        require(isfinite(cb_box_diagonal(cb_surface_box(face->surface))), "a surface is finite");
        for (int i = 0; i < face->loops.count; i++) {
            check_trims(face->loops.items[i].space);
            check_trims(face->loops.items[i].plane);
        }
    }
}

static void read_input(cb_arena *arena, void *data) {
    const input *file = data;
    const char *reader = getenv("CAD2BEM_READER");
    if (!reader) abort();
    cb_source source = cb_source_from_memory(arena, "input", file->data, file->size);
    if (!strcmp(reader, "iges") && cb_recognise_iges(&source)) check_faces(cb_read_iges(arena, &source));
    if (!strcmp(reader, "step") && cb_recognise_step(&source)) check_faces(cb_read_step(arena, &source));
    if (!strcmp(reader, "xml") && cb_recognise_xml(&source)) check_faces(cb_read_xml(arena, &source));
    if (!strcmp(reader, "points")) {
        cb_columns table = cb_read_columns(arena, &source, "x y z", 0);
        for (int i = 0; i < 3 * table.rows; i++) require(isfinite(table.values[i]), "a coordinate is finite");
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    cb_arena *arena = cb_arena_new();
    c2b_error error;
    if (cb_try(arena, read_input, &(input){data, size}, &error))
        require(error.status == C2B_ERROR_INPUT && !strncmp(error.message, "input: ", strlen("input: ")),
                error.message);
    cb_arena_free(arena);
    return 0;
}

static bool is_numeral(uint8_t c) {
    return c && strchr("0123456789.-", c);
}

// The first number at or after a random place; empty at the end of the file.
static input some_number(input file, unsigned *seed) {
    const uint8_t *end = file.data + file.size, *start = file.data + (size_t)rand_r(seed) % file.size;
    while (start < end && !is_numeral(*start)) start++;
    const uint8_t *stop = start;
    while (stop < end && is_numeral(*stop)) stop++;
    while (start > file.data && is_numeral(start[-1])) start--;
    return (input){start, (size_t)(stop - start)};
}

// Changed bytes mostly break the syntax. Changed numbers, which references are too, reach the geometry.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    static const char *const extremes[] = {"0",    "1",    "-1",    "2",     "3",     "5",      "90",     "360",
                                           "1E-7", "1E15", "1E-15", "-1E99", "1E300", "1E-300", "1E-320", "1073741823"};
    if (!size || rand_r(&seed) % 3 == 0) return LLVMFuzzerMutate(data, size, room);
    input old = some_number((input){data, size}, &seed), other = some_number((input){data, size}, &seed);
    uint8_t fresh[32];
    const char *extreme = extremes[rand_r(&seed) % CB_COUNT(extremes)];
    if (rand_r(&seed) % 2) other = (input){(const uint8_t *)extreme, strlen(extreme)};
    size_t at = (size_t)(old.data - data), length = other.size;
    if (length > sizeof fresh || size - old.size + length > room) return size;
    memcpy(fresh, other.data, length);
    memmove(data + at + length, data + at + old.size, size - at - old.size);
    memcpy(data + at, fresh, length);
    return size - old.size + length;
}
