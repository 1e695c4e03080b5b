#include "formats/columns.h"

#include "formats/text.h"

#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 128, LONGEST_QUOTE = 40, SAMPLE_LINES = 200, GROUP = 3 };
enum { POINT, COMMA };

typedef struct slice {
    const char *start, *end;
} slice;

typedef struct row {
    CB_LIST(slice) fields;
    int filled; // the fields up to the last one that is not empty
    int line;
    bool comment;
} row;

// What the file has shown of one decimal mark.
typedef struct mark_use {
    int line; // of the first use, or 0
    slice number;
    bool certain; // some use cannot be a mark of thousands
} mark_use;

typedef struct reader {
    cb_arena *arena;
    const cb_source *source;
    const char *names;
    row wanted, header, current;
    char separator, decimal_mark; // a blank stands for any run of blanks and tabs
    int *column_of;               // by wanted name; -1 for a z that is absent
    bool by_name;
    int width, first_line; // of the first row of numbers
    mark_use marks[2];
    cb_doubles values;
} reader;

#define FAIL(self, line, format, ...) \
    cb_fail((self)->arena, C2B_ERROR_INPUT, "%s: line %d: " format, (self)->source->path, line, __VA_ARGS__)

static size_t length_of(slice text) {
    return (size_t)(text.end - text.start);
}

static const char *quoted(const reader *self, slice text) {
    return cb_to_utf8(self->arena, text.start, length_of(text) < LONGEST_QUOTE ? length_of(text) : LONGEST_QUOTE);
}

static bool starts_with(slice text, const char *prefix) {
    return length_of(text) >= strlen(prefix) && !memcmp(text.start, prefix, strlen(prefix));
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

// Without blanks, no-break spaces and quotes at its ends.
static slice trimmed(slice text) {
    static const char no_break[] = "\xC2\xA0";
    while (text.start < text.end && (is_blank(*text.start) || *text.start == '"' || starts_with(text, no_break)))
        text.start += starts_with(text, no_break) ? 2 : 1;
    for (; text.start < text.end; text.end--) {
        if (length_of(text) > 1 && starts_with((slice){text.end - 2, text.end}, no_break))
            text.end--;
        else if (!is_blank(text.end[-1]) && text.end[-1] != '"')
            break;
    }
    return text;
}

static void split(cb_arena *arena, slice line, char separator, row *result) {
    slice content = trimmed(line);
    result->comment = starts_with(content, "#") || starts_with(content, "%") || starts_with(content, "//");
    if (result->comment) line.start = content.start + strspn(content.start, "#%/");
    result->fields.count = result->filled = 0;
    for (const char *at = line.start; at <= line.end; at++) {
        const char *start = at;
        for (bool in_quotes = false; at < line.end; at++) {
            in_quotes ^= *at == '"';
            if (!in_quotes && (separator == ' ' ? is_blank(*at) : *at == separator)) break;
        }
        slice field = trimmed((slice){start, at});
        // Between blanks, a remark may end the line, and a unit in brackets belongs to the name before it.
        if (separator == ' ' && starts_with(field, "#")) break;
        bool is_unit = length_of(field) > 2 && strchr("([", *field.start) && strchr(")]", field.end[-1]) &&
                       !is_digit(field.start[1]);
        if (separator == ' ' && (!length_of(field) || is_unit)) continue;
        CB_PUSH(arena, result->fields, field);
        if (length_of(field)) result->filled = result->fields.count;
    }
}

// With either decimal mark, and a typesetter's minus too.
static bool scan_number(slice field, double *value) {
    if (!length_of(field) || length_of(field) > LONGEST_NUMBER || field.end[-1] == ',') return false;
    char text[LONGEST_NUMBER], *end = text;
    for (; field.start < field.end; field.start++) {
        bool minus = *field.start == '\xE2' && starts_with(field, "\xE2\x88\x92");
        *end++ = (char)(minus ? '-' : *field.start == ',' ? '.' : *field.start);
        if (minus) field.start += 2;
    }
    const char *cursor = text;
    return cb_scan_real(&cursor, end, value) && cursor == end && fabs(*value) <= CB_LARGEST_NUMBER;
}

static int count_numbers(const row *fields) {
    int count = 0;
    double value;
    for (int i = 0; i < fields->filled; i++) count += scan_number(fields->fields.items[i], &value);
    return count;
}

static slice line_at(const cb_source *source, const char *start) {
    const char *end = source->text + source->length, *next = memchr(start, '\n', (size_t)(end - start));
    return (slice){start, next ? next : end};
}

// The one that leaves the most numbers, and the fewest other fields in their rows.
static char choose_separator(reader *self) {
    const cb_source *source = self->source;
    char best = ' ';
    int most = 0;
    for (const char *separator = ";\t| ,"; *separator; separator++) {
        int score = 0, lines = 0;
        for (const char *at = source->text; at < source->text + source->length && lines < SAMPLE_LINES;) {
            slice line = line_at(source, at);
            at = line.end + 1;
            split(self->arena, line, *separator, &self->current);
            int numbers = self->current.comment ? 0 : count_numbers(&self->current);
            lines += !self->current.comment;
            if (numbers) score += 2 * numbers - (self->current.filled - numbers);
        }
        if (score <= most) continue;
        most = score;
        best = *separator;
    }
    return best;
}

// "X", "x (mm)", "x[m]" and "x/mm" all name x.
static int column_named(const row *header, slice name) {
    for (int i = 0; i < header->filled; i++) {
        slice field = header->fields.items[i];
        size_t length = length_of(name);
        if (length_of(field) >= length && !strncasecmp(field.start, name.start, length) &&
            (length_of(field) == length || strchr(" ([/_", field.start[length])))
            return i;
    }
    return -1;
}

static bool names_a_column(const reader *self, const row *fields) {
    for (int k = 0; k < self->wanted.filled; k++)
        if (column_named(fields, self->wanted.fields.items[k]) >= 0) return true;
    return false;
}

static bool fits_header(const reader *self) {
    const row *fields = &self->current;
    return fields->fields.count == self->header.fields.count || fields->filled == self->header.filled;
}

// At the first row of numbers.
static void choose_columns(reader *self) {
    int count = self->wanted.filled, named = 0;
    self->width = self->current.filled;
    self->first_line = self->current.line;
    for (int k = 0; k < count; k++) {
        self->column_of[k] = column_named(&self->header, self->wanted.fields.items[k]);
        named += self->column_of[k] >= 0;
    }
    self->by_name = named == count && fits_header(self);
    if (self->by_name) return;
    for (int k = 0; k < count; k++) {
        if (self->column_of[k] >= 0 && self->column_of[k] != k && (named > 1 || fits_header(self)))
            FAIL(self, self->header.line, "the header must name each of the columns %s, and as many as the rows have",
                 self->names);
        self->column_of[k] = k < self->width ? k : -1;
    }
    slice last = self->wanted.fields.items[count - 1];
    bool is_flat = length_of(last) == 1 && *last.start == 'z' && self->width == count - 1 && named < count;
    if (self->width != count && !is_flat)
        FAIL(self, self->first_line,
             "the row has %d values, not the %d of '%s'; a header with these names can pick them", self->width, count,
             self->names);
}

// As in 1,234: one to three digits that do not start with 0, the mark, and three digits.
static bool may_mark_thousands(slice number, const char *mark) {
    const char *first = mark;
    while (first > number.start && is_digit(first[-1])) first--;
    if (first == mark || mark - first > GROUP || *first == '0' || number.end - mark != GROUP + 1) return false;
    return is_digit(mark[1]) && is_digit(mark[2]) && is_digit(mark[GROUP]);
}

static void note_marks(reader *self, slice number) {
    for (int kind = POINT; kind <= COMMA; kind++) {
        const char *mark = memchr(number.start, ".,"[kind], length_of(number));
        if (!mark) continue;
        mark_use *use = &self->marks[kind];
        if (!use->line) *use = (mark_use){self->current.line, number, false};
        use->certain |= !may_mark_thousands(number, mark);
        if (self->decimal_mark && self->decimal_mark != *mark)
            FAIL(self, use->line, "'%s' has a '%c', but the decimal mark is '%c'; leave out marks of thousands",
                 quoted(self, number), *mark, self->decimal_mark);
        if (self->marks[!kind].line)
            FAIL(self, use->line, "'%s' and '%s' on line %d differ in their decimal mark; leave out marks of thousands",
                 quoted(self, number), quoted(self, self->marks[!kind].number), self->marks[!kind].line);
    }
}

// A point is in doubt only between semicolons, which are the sign of a country with decimal commas.
static void refuse_doubtful_marks(const reader *self) {
    for (int kind = self->separator == ';' ? POINT : COMMA; kind <= COMMA && !self->decimal_mark; kind++) {
        const mark_use *use = &self->marks[kind];
        if (use->line && !use->certain)
            FAIL(self, use->line,
                 "'%s' may have a decimal mark or one of thousands; give --decimal %s, or leave out marks of thousands",
                 quoted(self, use->number), kind == POINT ? "point" : "comma");
    }
}

static void take_numbers(reader *self) {
    const row *fields = &self->current;
    if (self->by_name ? !fits_header(self) : fields->filled != self->width)
        FAIL(self, fields->line, "the row has %d values, but the one on line %d has %d", fields->filled,
             self->first_line, self->width);
    for (int k = 0; k < self->wanted.filled; k++) {
        double value = 0;
        if (self->column_of[k] >= 0) {
            slice field = fields->fields.items[self->column_of[k]];
            if (!scan_number(field, &value))
                FAIL(self, fields->line, "%s is '%s', which is not a plain, finite number",
                     quoted(self, self->wanted.fields.items[k]), quoted(self, field));
            note_marks(self, field);
        }
        CB_PUSH(self->arena, self->values, value);
    }
}

// A first row with a slip of the finger must not pass for a title, so it is enough that most fields start as numbers,
// or that one does under a header that fits.
static bool starts_the_numbers(const reader *self) {
    const row *fields = &self->current;
    int numeric = 0;
    for (int i = 0; i < fields->filled; i++) {
        slice field = fields->fields.items[i];
        double value;
        numeric += scan_number(field, &value) || cb_scan_real(&field.start, field.end, &value);
    }
    return numeric > 0 && ((numeric > 1 && 2 * numeric > fields->filled) || count_numbers(fields) == fields->filled ||
                           (self->header.line && fits_header(self)));
}

static void take_line(reader *self, slice line, int number) {
    row *fields = &self->current;
    split(self->arena, line, self->separator, fields);
    fields->line = number;
    if (!fields->filled || (fields->comment && self->first_line)) return;
    if (!self->first_line && (fields->comment || !starts_the_numbers(self))) {
        if (!names_a_column(self, fields)) return;
        self->header = *fields;
        *fields = (row){0};
        return;
    }
    if (!self->first_line) choose_columns(self);
    take_numbers(self);
}

cb_columns cb_read_columns(cb_arena *arena, const cb_source *source, const char *names, char decimal_mark) {
    reader self = {.arena = cb_arena_child(arena), .source = source, .names = names, .decimal_mark = decimal_mark};
    split(self.arena, (slice){names, names + strlen(names)}, ' ', &self.wanted);
    if (!self.wanted.filled) cb_fail(arena, C2B_ERROR_USAGE, "no column is named");
    self.column_of = CB_NEW(self.arena, int, self.wanted.filled);
    self.separator = choose_separator(&self);
    int number = 1;
    for (const char *at = source->text; at < source->text + source->length; number++) {
        slice line = line_at(source, at);
        take_line(&self, line, number);
        at = line.end + 1;
    }
    if (!self.first_line) cb_fail(arena, C2B_ERROR_INPUT, "%s: there is no row of numbers '%s'", source->path, names);
    refuse_doubtful_marks(&self);
    cb_columns columns = {self.values.count / self.wanted.filled,
                          CB_COPY(arena, double, self.values.items, self.values.count)};
    cb_arena_free(self.arena);
    return columns;
}
