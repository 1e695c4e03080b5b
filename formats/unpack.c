#include "formats/unpack.h"

#include "formats/text.h"

#include <stdint.h>
#include <string.h>
#include <strings.h>
#include <zlib.h>

// CAD text shrinks 4 to 30 times. Contents beyond both of these limits are refused before they fill the memory.
enum { FREE_SIZE = 64 << 20, GREATEST_RATIO = 250 };
enum { MOST_LAYERS = 4 };

typedef struct unpacker {
    cb_arena *arena;
    const char *path;
    size_t limit;
} unpacker;

static _Noreturn void refuse(const unpacker *job, const char *cause) {
    cb_fail(job->arena, C2B_ERROR_INPUT, "%s: %s", job->path, cause);
}

static bool has_at(cb_bytes bytes, size_t at, const char *magic) {
    size_t length = strlen(magic);
    return at <= bytes.length && length <= bytes.length - at && !memcmp(bytes.data + at, magic, length);
}

static bool is_gzip_at(cb_bytes bytes, size_t at) {
    return has_at(bytes, at, "\x1F\x8B");
}

static void end_inflating(void *stream) {
    inflateEnd(stream);
}

static size_t enlarge(const unpacker *job, cb_bytes *out, size_t wanted) {
    if (out->length > job->limit)
        refuse(job, cb_format(job->arena, "it unpacks to more than the limit of %zu MiB; unpack it yourself first",
                              job->limit >> 20));
    size_t capacity = wanted > job->limit ? job->limit + 1 : wanted;
    unsigned char *data = cb_alloc(job->arena, capacity + 1, 1);
    if (out->length) memcpy(data, out->data, out->length);
    out->data = data;
    return capacity;
}

// Inflates a bare stream, or all the members of a gzip file.
static cb_bytes inflate_all(const unpacker *job, cb_bytes packed, bool gzip) {
    z_stream *stream = CB_NEW(job->arena, z_stream, 1);
    if (inflateInit2(stream, gzip ? MAX_WBITS + 16 : -MAX_WBITS) != Z_OK)
        cb_fail(job->arena, C2B_ERROR_MEMORY, "out of memory");
    cb_arena_defer(job->arena, end_inflating, stream);
    stream->next_in = packed.data;
    stream->avail_in = (uInt)packed.length;
    cb_bytes out = {0};
    size_t capacity = enlarge(job, &out, 8 * packed.length + 4096);
    for (;;) {
        if (out.length == capacity) capacity = enlarge(job, &out, 2 * capacity);
        stream->next_out = out.data + out.length;
        stream->avail_out = (uInt)(capacity - out.length);
        int outcome = inflate(stream, Z_NO_FLUSH);
        out.length = capacity - stream->avail_out;
        if (outcome == Z_STREAM_END) {
            if (!gzip || !is_gzip_at(packed, packed.length - stream->avail_in)) return out;
            outcome = inflateReset(stream);
        }
        if (outcome == Z_MEM_ERROR) cb_fail(job->arena, C2B_ERROR_MEMORY, "out of memory");
        if (outcome == Z_BUF_ERROR) refuse(job, "the compressed file is cut off");
        if (outcome != Z_OK) refuse(job, "the compressed data are damaged");
    }
}

// The layout of a zip archive, whose numbers are little-endian.
enum { END_SIZE = 22, ENTRY_SIZE = 46, HEADER_SIZE = 30, LONGEST_COMMENT = 0xFFFF, STORED = 0, DEFLATED = 8 };
static const size_t in_zip64_field = 0xFFFFFFFF;

typedef struct member {
    const char *name;
    size_t method, checksum, size, packed_size, header;
    bool encrypted;
} member;

static size_t number_at(const unpacker *job, cb_bytes zip, size_t at, size_t width) {
    if (at > zip.length || width > zip.length - at) refuse(job, "the zip archive is damaged");
    size_t value = 0;
    while (width--) value = value << 8 | zip.data[at + width];
    return value;
}

static size_t find_directory(const unpacker *job, cb_bytes zip) {
    for (size_t back = END_SIZE; back <= zip.length && back <= END_SIZE + LONGEST_COMMENT; back++) {
        size_t end = zip.length - back;
        if (!has_at(zip, end, "PK\5\6")) continue;
        size_t start = number_at(job, zip, end + 16, 4);
        if (start != in_zip64_field) return start;
        size_t zip64_end = number_at(job, zip, end - 12, 8);
        return number_at(job, zip, zip64_end + 48, 8);
    }
    refuse(job, "the zip archive is cut off");
}

static void read_zip64_fields(const unpacker *job, cb_bytes zip, size_t at, size_t end, member *file) {
    while (at + 4 <= end && number_at(job, zip, at, 2) != 1) at += 4 + number_at(job, zip, at + 2, 2);
    size_t *fields[] = {&file->size, &file->packed_size, &file->header};
    at += 4;
    for (int i = 0; i < CB_COUNT(fields) && at + 8 <= end; i++) {
        if (*fields[i] != in_zip64_field) continue;
        *fields[i] = number_at(job, zip, at, 8);
        at += 8;
    }
}

static member read_entry(const unpacker *job, cb_bytes zip, size_t *cursor) {
    size_t at = *cursor, name_length = number_at(job, zip, at + 28, 2);
    size_t extra = at + ENTRY_SIZE + name_length, extra_end = extra + number_at(job, zip, at + 30, 2);
    if (extra_end > zip.length) refuse(job, "the zip archive is damaged");
    member file = {.name = cb_to_utf8(job->arena, (const char *)zip.data + at + ENTRY_SIZE, name_length),
                   .encrypted = number_at(job, zip, at + 8, 2) & 1,
                   .method = number_at(job, zip, at + 10, 2),
                   .checksum = number_at(job, zip, at + 16, 4),
                   .packed_size = number_at(job, zip, at + 20, 4),
                   .size = number_at(job, zip, at + 24, 4),
                   .header = number_at(job, zip, at + 42, 4)};
    read_zip64_fields(job, zip, extra, extra_end, &file);
    *cursor = extra_end + number_at(job, zip, at + 32, 2);
    return file;
}

// 0 for a folder or the litter of a file manager, 2 for a name that promises a model, else 1.
static int promise(const member *file) {
    static const char *const suffixes[] = {".igs", ".iges", ".stp", ".step", ".stpz", ".p21"};
    const char *slash = strrchr(file->name, '/'), *base = slash ? slash + 1 : file->name, *suffix = strrchr(base, '.');
    if (!*base || *base == '.') return 0;
    for (int i = 0; suffix && i < CB_COUNT(suffixes); i++)
        if (!strcasecmp(suffix, suffixes[i])) return 2;
    return 1;
}

static member choose_member(const unpacker *job, cb_bytes zip) {
    member best = {0};
    const char *rival = NULL;
    int best_promise = 0;
    for (size_t at = find_directory(job, zip); has_at(zip, at, "PK\1\2");) {
        member file = read_entry(job, zip, &at);
        int rank = promise(&file);
        if (rank == best_promise && !rival) rival = file.name;
        if (rank <= best_promise) continue;
        best = file;
        best_promise = rank;
        rival = NULL;
    }
    if (!best_promise) refuse(job, "the zip archive holds no file");
    if (rival)
        refuse(job, cb_format(job->arena, "the zip archive holds both '%s' and '%s'; unpack it and choose one",
                              best.name, rival));
    return best;
}

static cb_bytes unzip(const unpacker *job, cb_bytes zip) {
    member file = choose_member(job, zip);
    if (file.encrypted) refuse(job, "the zip archive needs a password; unpack it yourself first");
    if (file.method != STORED && file.method != DEFLATED)
        refuse(job, "the zip archive uses a compression other than deflate; unpack it yourself first");
    if (!has_at(zip, file.header, "PK\3\4")) refuse(job, "the zip archive is damaged");
    size_t start =
        file.header + HEADER_SIZE + number_at(job, zip, file.header + 26, 2) + number_at(job, zip, file.header + 28, 2);
    if (start > zip.length || file.packed_size > zip.length - start) refuse(job, "the zip archive is damaged");
    cb_bytes contents = {zip.data + start, file.packed_size};
    if (file.method == DEFLATED) contents = inflate_all(job, contents, false);
    if (crc32_z(0, contents.data, contents.length) != file.checksum) refuse(job, "the zip archive is damaged");
    return contents;
}

static void refuse_other_packers(const unpacker *job, cb_bytes bytes) {
    static const char *const packers[][2] = {{"BZh91AY", "bzip2"},
                                             {"\3757zXZ", "xz"},
                                             {"\x28\xB5\x2F\xFD", "zstd"},
                                             {"7z\xBC\xAF", "7-Zip"},
                                             {"Rar!\x1A", "RAR"}};
    enum { TAR_MAGIC_AT = 257 };
    const char *packer = has_at(bytes, TAR_MAGIC_AT, "ustar") && !bytes.data[TAR_MAGIC_AT - 1] ? "tar" : NULL;
    for (int i = 0; i < CB_COUNT(packers); i++)
        if (has_at(bytes, 0, packers[i][0])) packer = packers[i][1];
    if (packer)
        refuse(job, cb_format(job->arena, "it is packed with %s, and only gzip and zip are read; unpack it", packer));
}

cb_bytes cb_unpack(cb_arena *arena, const char *path, cb_bytes bytes) {
    unpacker job = {arena, path, CB_LARGEST_INPUT - 1};
    if (bytes.length < job.limit / GREATEST_RATIO) job.limit = bytes.length * GREATEST_RATIO;
    if (job.limit < FREE_SIZE) job.limit = FREE_SIZE;
    for (int layer = 0; layer <= MOST_LAYERS; layer++) {
        if (is_gzip_at(bytes, 0)) {
            bytes = inflate_all(&job, bytes, true);
        } else if (has_at(bytes, 0, "PK\3\4") || has_at(bytes, 0, "PK\5\6")) {
            bytes = unzip(&job, bytes);
        } else {
            refuse_other_packers(&job, bytes);
            return bytes;
        }
    }
    refuse(&job, "it is packed too many times over");
}
