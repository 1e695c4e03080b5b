#include "formats/iges/lines.h"

#include "formats/iges/iges.h"

#include <assert.h>
#include <string.h>

enum {
    LINE_WIDTH = 80,
    NUMBER_WIDTH = 7,
    PARAMETER_COLUMNS = 64,
    TAB_WIDTH = 8,
    LONGEST_LINE = 4 * LINE_WIDTH, // in UTF-8
    MOST_JUNK_LINES = 100          // before the first real one: the header of a mail, for instance
};

typedef struct line {
    const char *data; // what stands before the section letter
    int length;
    char section; // 0 if this is no IGES line
    int number;
} line;

typedef struct scanner {
    const char *at, *line_end, *end;
    int line_number;
    char untabbed[LONGEST_LINE + TAB_WIDTH];
} scanner;

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\0' || c == '\x1A';
}

static bool is_section(char c) {
    return c == 'P' || c == 'D' || c == 'G' || c == 'S' || c == 'T' || c == 'C' || c == 'B';
}

int cb_iges_columns(const char *text, int width) {
    int value = 0, sign = 1;
    for (int i = 0; i < width; i++) {
        if (is_digit(text[i])) value = 10 * value + (text[i] - '0');
        if (text[i] == '-') sign = -1;
    }
    return sign * value;
}

// The first 80 bytes, if they are a regular line.
static line by_column(const char *text) {
    if (!is_section(text[CB_IGES_COLUMNS]) || !is_digit(text[LINE_WIDTH - 1])) return (line){0};
    int number = 0;
    for (int i = CB_IGES_COLUMNS + 1; i < LINE_WIDTH; i++) {
        if (is_digit(text[i]))
            number = 10 * number + (text[i] - '0');
        else if (text[i] != ' ')
            return (line){0};
    }
    return (line){text, CB_IGES_COLUMNS, text[CB_IGES_COLUMNS], number};
}

// A line that has lost blanks or gained bytes still ends with a letter, blanks and digits.
static line from_right(const char *text, int length) {
    int digits = length;
    while (digits > 0 && length - digits < NUMBER_WIDTH && is_digit(text[digits - 1])) digits--;
    int letter = digits - 1;
    while (letter >= 0 && text[letter] == ' ') letter--;
    if (letter < 0 || !is_section(text[letter]) || (digits == length && letter != CB_IGES_COLUMNS)) return (line){0};
    return (line){text, letter, text[letter], cb_iges_columns(text + digits, length - digits)};
}

static line irregular_line(scanner *scan, const char *text, const char *end) {
    int length = 0;
    while (is_blank(end[-1])) end--;
    for (; text < end && length < LONGEST_LINE; text++) {
        if (*text == '\t') do
                scan->untabbed[length++] = ' ';
            while (length % TAB_WIDTH);
        else
            scan->untabbed[length++] = *text;
    }
    return text < end ? (line){0} : from_right(scan->untabbed, length);
}

// False at the end. A file without line ends is one long line, from which 80 bytes go at a time.
static bool next_line(scanner *scan, line *result) {
    for (;;) {
        if (scan->at >= scan->end) return false;
        // After a regular line, as a rule, comes its end.
        if (scan->at == scan->line_end && ++scan->at == scan->end) return false;
        if (!scan->line_end || scan->at > scan->line_end) {
            const char *feed = memchr(scan->at, '\n', (size_t)(scan->end - scan->at));
            scan->line_end = feed ? feed : scan->end;
            scan->line_number++;
        }
        const char *text = scan->at, *ink = text;
        *result = scan->line_end - text >= LINE_WIDTH ? by_column(text) : (line){0};
        if (result->section) {
            scan->at += LINE_WIDTH;
            return true;
        }
        scan->at = scan->line_end + 1;
        while (ink < scan->line_end && is_blank(*ink)) ink++;
        if (ink == scan->line_end) continue;
        *result = irregular_line(scan, text, scan->line_end);
        return true;
    }
}

static bool opens_file(line first) {
    if (first.section == 'C' || first.section == 'B') return first.length == CB_IGES_COLUMNS;
    return (first.section == 'S' || first.section == 'G') && first.number <= 1;
}

static scanner start_scan(const cb_source *source) {
    assert(source->text);
    return (scanner){.at = source->text, .end = source->text + source->length};
}

static bool first_line(scanner *scan, line *first) {
    for (int junk = 0; junk <= MOST_JUNK_LINES && next_line(scan, first); junk++)
        if (opens_file(*first)) return true;
    return false;
}

bool cb_recognise_iges(const cb_source *source) {
    scanner scan = start_scan(source);
    line first, second;
    if (!first_line(&scan, &first)) return false;
    if (first.length == CB_IGES_COLUMNS && scan.line_number == 1) return true;
    return next_line(&scan, &second) && (second.section == 'S' || second.section == 'G');
}

// Adds `length` bytes between `before` and `after` blanks.
static void append(cb_arena *arena, cb_iges_text *text, int before, const char *data, int length, int after) {
    size_t added = (size_t)before + (size_t)length + (size_t)after;
    if (!text->bytes || text->length + added > text->capacity) {
        text->capacity = 2 * text->capacity + added;
        char *bytes = cb_alloc(arena, text->capacity, 1);
        if (text->bytes) memcpy(bytes, text->bytes, text->length);
        text->bytes = bytes;
    }
    char *out = text->bytes + text->length;
    if (before || after) memset(out, ' ', added);
    memcpy(out + before, data, (size_t)length);
    text->length += added;
}

static void add_parameters(cb_arena *arena, cb_iges_sections *sections, line row) {
    int pointer = row.length;
    while (pointer > 0 && row.length - pointer < NUMBER_WIDTH && is_digit(row.data[pointer - 1])) pointer--;
    int length = pointer;
    if (row.length >= CB_IGES_COLUMNS) {
        // Some writers let their data run past column 64.
        int regular = row.length - (CB_IGES_COLUMNS - PARAMETER_COLUMNS);
        while (length > regular && (row.data[length - 1] == ' ' || is_digit(row.data[length - 1]))) length--;
    } else if (length > PARAMETER_COLUMNS && row.data[length - 1] == ' ') {
        length = PARAMETER_COLUMNS;
    }
    cb_iges_parameter_line entry = {sections->parameters.length,
                                    cb_iges_columns(row.data + pointer, row.length - pointer)};
    CB_PUSH(arena, sections->parameter_lines, entry);
    append(arena, &sections->parameters, 0, row.data, length, cb_max_int(PARAMETER_COLUMNS - length, 0));
}

static void add_line(cb_arena *arena, cb_iges_sections *sections, line row) {
    int missing = cb_max_int(CB_IGES_COLUMNS - row.length, 0);
    if (row.section == 'P') add_parameters(arena, sections, row);
    if (row.section == 'D') append(arena, &sections->directory, missing, row.data, CB_IGES_COLUMNS - missing, 0);
    if (row.section == 'G') append(arena, &sections->global, 0, row.data, row.length, missing);
    if (row.section == 'T') sections->terminated = true;
}

// Pointers are line numbers, and a lost line would shift numbers into the wrong parameters.
typedef struct numbering {
    int count, last, first_odd_line;
} numbering;

static void note_number(numbering *section, int number, int line_number) {
    section->last = number;
    if (++section->count != number && !section->first_odd_line) section->first_odd_line = line_number;
}

static void check_numbering(cb_arena *arena, const cb_source *source, numbering section) {
    if (section.last && section.last != section.count)
        cb_fail(arena, C2B_ERROR_INPUT, "%s: line %d: the file is damaged: lines are %s here", source->path,
                section.first_odd_line, section.last > section.count ? "missing" : "repeated");
}

cb_iges_sections cb_iges_split(cb_arena *arena, const cb_source *source) {
    scanner scan = start_scan(source);
    line row;
    if (!first_line(&scan, &row)) cb_fail(arena, C2B_ERROR_INPUT, "%s: this is not an IGES file", source->path);
    if (row.section == 'C' || row.section == 'B')
        cb_fail(arena, C2B_ERROR_INPUT, "%s: the %s form of IGES is not read; export the ordinary ASCII form",
                source->path, row.section == 'C' ? "compressed" : "binary");
    cb_iges_sections sections = {.parameters = {cb_alloc(arena, source->length, 1), 0, source->length}};
    sections.parameter_lines.capacity = (int)(source->length / LINE_WIDTH);
    sections.parameter_lines.items = CB_NEW(arena, cb_iges_parameter_line, sections.parameter_lines.capacity);
    numbering directory = {0}, parameters = {0};
    do {
        // The start section is free text, which people edit. A broken last line is judged by what is then missing.
        if (!row.section && sections.global.length && scan.at < scan.end)
            cb_fail(arena, C2B_ERROR_INPUT, "%s: line %d: the file is damaged: this is not an IGES line", source->path,
                    scan.line_number);
        if (!sections.global.length && row.section != 'G' && row.length != CB_IGES_COLUMNS) continue;
        if (row.section == 'D') note_number(&directory, row.number, scan.line_number);
        if (row.section == 'P') note_number(&parameters, row.number, scan.line_number);
        add_line(arena, &sections, row);
    } while (!sections.terminated && next_line(&scan, &row));
    // The last line of a file that is cut off may have half a number.
    if (sections.terminated || directory.last > directory.count) check_numbering(arena, source, directory);
    if (sections.terminated || parameters.last > parameters.count) check_numbering(arena, source, parameters);
    return sections;
}
