// Files as people pass them on, and the numbers in them.
#include "formats/source.h"
#include "formats/text.h"
#include "support/cad_text.h"
#include "support/files.h"
#include "support/harness.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

static const char *const models[] = {"cylinder.igs", "capsule.stp"};

typedef CB_LIST(unsigned char) bytes;

static void put_bytes(cb_arena *arena, bytes *out, const void *data, size_t length) {
    for (size_t i = 0; i < length; i++) CB_PUSH(arena, *out, ((const unsigned char *)data)[i]);
}

static bytes plain(cb_arena *arena, const char *text) {
    bytes out = {0};
    put_bytes(arena, &out, text, strlen(text));
    return out;
}

static void assert_same_model(cb_arena *arena, const char *clean, bytes other) {
    const cb_faces *a = read_cad(arena, clean), *b = read_cad_bytes(arena, other.items, (size_t)other.count);
    ck_assert(a->list.count == b->list.count && a->unit == b->unit);
    for (int i = 0; i < a->list.count; i++) {
        const cb_surface *first = a->list.items[i].surface, *second = b->list.items[i].surface;
        int count = first->basis[0].count * first->basis[1].count;
        ck_assert_int_eq(second->basis[0].count * second->basis[1].count, count);
        ck_assert_mem_eq(first->points, second->points, (size_t)count * sizeof(cb_vec4));
    }
}

static void assert_unreadable(cb_arena *arena, bytes file, const char *cause) {
    assert_bytes_refused(arena, file.items, (size_t)file.count, cause);
}

ARENA_TEST(line_ends_and_marks_change_nothing) {
    static const char *const ends[] = {"\r\n", "\r", "\r\r\n", "", "  \n", "\n\n"};
    const char *clean = sample_text(arena, models[index]);
    for (int i = 0; i < CB_COUNT(ends); i++)
        assert_same_model(arena, clean, plain(arena, replaced(arena, clean, "\n", ends[i])));
    assert_same_model(arena, clean, plain(arena, cb_format(arena, "\xEF\xBB\xBF\n\n%s\x1A", clean)));
}

ARENA_TEST(wide_encodings_change_nothing) {
    const char *clean = sample_text(arena, models[index]);
    for (int form = 0; form < 8; form++) {
        int width = form & 1 ? 4 : 2;
        bool big_endian = form & 2, marked = form & 4;
        bytes out = {0};
        for (int i = marked ? -1 : 0, length = (int)strlen(clean); i < length; i++)
            for (int k = 0; k < width; k++)
                CB_PUSH(arena, out,
                        (unsigned char)((i < 0 ? 0xFEFF : clean[i]) >> 8 * (big_endian ? width - 1 - k : k)));
        assert_same_model(arena, clean, out);
    }
}

static bytes deflated(cb_arena *arena, bytes content, bool gzip) {
    z_stream stream = {.next_in = content.items, .avail_in = (uInt)content.count};
    ck_assert_int_eq(deflateInit2(&stream, 6, Z_DEFLATED, gzip ? MAX_WBITS + 16 : -MAX_WBITS, 8, 0), Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, stream.avail_in);
    bytes out = {.items = CB_NEW(arena, unsigned char, stream.avail_out)};
    stream.next_out = out.items;
    ck_assert_int_eq(deflate(&stream, Z_FINISH), Z_STREAM_END);
    out.count = out.capacity = (int)stream.total_out;
    deflateEnd(&stream);
    return out;
}

// Numbers of 16 bits, the low byte first.
static void put_words(cb_arena *arena, bytes *out, const uLong *words, int count) {
    for (int i = 0; i < 2 * count; i++) CB_PUSH(arena, *out, (unsigned char)(words[i / 2] >> 8 * (i % 2)));
}

// An archive that has the same content under each of two names.
static bytes zipped(cb_arena *arena, bytes content, const char *first, const char *second) {
    bytes packed = deflated(arena, content, false), out = {0}, directory = {0};
    uLong sum = crc32(0, content.items, (uInt)content.count);
    for (int i = 0; i < 2; i++) {
        const char *name = i ? second : first;
        const uLong common[] = {
            20, 0, 8, 0, 0, sum, sum >> 16, (uLong)packed.count, 0, (uLong)content.count, 0, strlen(name), 0};
        put_bytes(arena, &directory, "PK\1\2\24\0", 6);
        put_words(arena, &directory, common, CB_COUNT(common));
        put_words(arena, &directory, (const uLong[]){0, 0, 0, 0, 0, (uLong)out.count, 0}, 7);
        put_bytes(arena, &directory, name, strlen(name));
        put_bytes(arena, &out, "PK\3\4", 4);
        put_words(arena, &out, common, CB_COUNT(common));
        put_bytes(arena, &out, name, strlen(name));
        put_bytes(arena, &out, packed.items, (size_t)packed.count);
    }
    const uLong end[] = {0, 0, 2, 2, (uLong)directory.count, 0, (uLong)out.count, 0, 0};
    put_bytes(arena, &out, directory.items, (size_t)directory.count);
    put_bytes(arena, &out, "PK\5\6", 4);
    put_words(arena, &out, end, CB_COUNT(end));
    return out;
}

ARENA_TEST(packing_changes_nothing) {
    const char *clean = sample_text(arena, models[index]);
    bytes gzip = deflated(arena, plain(arena, clean), true);
    assert_same_model(arena, clean, gzip);
    assert_same_model(arena, clean, zipped(arena, plain(arena, clean), "readme.txt", models[index]));
    assert_same_model(arena, clean, zipped(arena, gzip, "model.gz", "__MACOSX/._model.gz"));
}

ARENA_TEST(bad_packing_is_refused) {
    bytes content = plain(arena, sample_text(arena, "cube.igs")), gzip = deflated(arena, content, true);
    assert_bytes_refused(arena, gzip.items, (size_t)gzip.count / 2, "cut off");
    gzip.items[gzip.count - 6] ^= 1;
    assert_unreadable(arena, gzip, "damaged");
    bytes zip = zipped(arena, content, "a.igs", "b.igs");
    assert_unreadable(arena, zip, "holds both 'a.igs' and 'b.igs'");
    assert_bytes_refused(arena, zip.items, (size_t)zip.count / 2, "cut off");
    assert_refused(arena, "\3757zXZ", "packed with xz");
    for (int layer = 0; layer < 9; layer++) content = deflated(arena, content, true);
    assert_unreadable(arena, content, "packed too many times");
}

ARENA_TEST(a_small_file_that_unpacks_to_a_gigabyte_is_refused) {
    enum { MEGABYTE = 1 << 20 };
    bytes member = deflated(arena, (bytes){CB_NEW(arena, unsigned char, MEGABYTE), MEGABYTE, MEGABYTE}, true),
          all = {0};
    for (int i = 0; i < 1024; i++) put_bytes(arena, &all, member.items, (size_t)member.count);
    assert_unreadable(arena, deflated(arena, all, true), "more than the limit of 64 MiB");
}

ARENA_TEST(a_file_that_is_cut_off_anywhere_is_refused) {
    const char *text = sample_text(arena, models[index]);
    // The last line of either format holds no data.
    size_t whole = strlen(text) - 1;
    while (text[whole - 1] != '\n') whole--;
    for (size_t length = 81; length < whole - 8; length++) assert_bytes_refused(arena, text, length, "cut off");
}

ARENA_TEST(empty_and_foreign_files_are_refused) {
    assert_refused(arena, "", "the file is empty");
    assert_refused(arena, "\xEF\xBB\xBF \r\n", "the file is empty");
    assert_refused(arena, "solid cube\nfacet normal 0 0 1\n", "in none of the formats");
    assert_refused(arena, "\x89PNG\r\n\x1A\n", "in none of the formats");
}

static void load(cb_arena *arena, void *path) {
    cb_source_load(arena, path);
}

ARENA_TEST(a_missing_file_and_a_folder_are_refused) {
    enter_new_folder(arena);
    c2b_error error;
    ck_assert_int_eq(cb_try(arena, load, "absent.igs", &error), C2B_ERROR_INPUT);
    ck_assert_str_eq(error.message, "absent.igs: cannot read it: No such file or directory");
    ck_assert_int_eq(cb_try(arena, load, ".", &error), C2B_ERROR_INPUT);
    ck_assert_str_eq(error.message, ".: cannot read it: Is a directory");
}

ARENA_TEST(numbers_are_rounded_as_the_c_library_rounds_them) {
    uint64_t state = 1;
    for (int i = 0; i < 20000; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const char *text = cb_format(arena, "%.*e", i % 25, ldexp((double)(state >> 11), i % 301 - 220)), *at = text;
        double value = 0;
        if (!cb_scan_real(&at, text + strlen(text), &value) || *at || value != strtod(text, NULL))
            ck_abort_msg("%s was read as %.17g", text, value);
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, line_ends_and_marks_change_nothing, 0, CB_COUNT(models));
    tcase_add_loop_test(tests, wide_encodings_change_nothing, 0, CB_COUNT(models));
    tcase_add_loop_test(tests, packing_changes_nothing, 0, CB_COUNT(models));
    tcase_add_test(tests, bad_packing_is_refused);
    tcase_add_test(tests, a_small_file_that_unpacks_to_a_gigabyte_is_refused);
    tcase_add_loop_test(tests, a_file_that_is_cut_off_anywhere_is_refused, 0, CB_COUNT(models));
    tcase_add_test(tests, empty_and_foreign_files_are_refused);
    tcase_add_test(tests, a_missing_file_and_a_folder_are_refused);
    tcase_add_test(tests, numbers_are_rounded_as_the_c_library_rounds_them);
}
