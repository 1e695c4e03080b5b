// IGES 5.3 with an untrimmed B-spline surface, entity 128, for each patch. Its level is the patch's group.
#include "formats/units.h"
#include "formats/writer.h"

#include <string.h>

enum { SPLINE_SURFACE = 128, GLOBAL_WIDTH = 72, PARAMETER_WIDTH = 64, MOST_LINES = 9999999 };
// The same input gives the same bytes on any day.
#define DATE "15H20000101.000000"

typedef struct unit {
    double metres;
    const char *fields; // flag and name
} unit;

// A section whose fields wrap, and never break.
typedef struct section {
    cb_printer *out; // NULL to count the lines only
    char letter;
    int lines, entity; // the entity is 0 in the global section
    int used;
    char line[GLOBAL_WIDTH + 1];
} section;

static void end_line(section *self) {
    self->line[self->used] = '\0';
    self->used = 0;
    self->lines++;
    if (!self->out) return;
    if (self->entity)
        cb_print_format(self->out, "%-64s%8d%c%7d\n", self->line, self->entity, self->letter, self->lines);
    else
        cb_print_format(self->out, "%-72s%c%7d\n", self->line, self->letter, self->lines);
}

static void put_text(section *self, const char *text) {
    int length = (int)strlen(text);
    if (self->used + length + 1 > (self->entity ? PARAMETER_WIDTH : GLOBAL_WIDTH)) end_line(self);
    memcpy(self->line + self->used, text, (size_t)length);
    self->used += length;
    self->line[self->used++] = ',';
}

static void put_number(section *self, double value, bool real) {
    char text[CB_NUMBER_SIZE + 2] = {0};
    int length = cb_spell_number(value, text);
    if (real && !strpbrk(text, ".E")) text[length] = '.';
    put_text(self, text);
}

static void end_record(section *self) {
    self->line[self->used - 1] = ';';
    end_line(self);
}

static void put_surface(section *self, const cb_surface *surface, double factor) {
    const cb_basis *u = &surface->basis[0], *v = &surface->basis[1];
    const int start[] = {
        SPLINE_SURFACE, u->count - 1, v->count - 1, u->degree, v->degree, 0, 0, !surface->rational, 0, 0};
    for (int i = 0; i < CB_COUNT(start); i++) put_number(self, start[i], false);
    for (const cb_basis *basis = u; basis <= v; basis++)
        for (int i = 0; i <= basis->count + basis->degree; i++) put_number(self, basis->knots[i], true);
    for (int i = 0; i < u->count * v->count; i++) put_number(self, surface->points[i].w, true);
    for (int i = 0; i < u->count * v->count; i++)
        for (int axis = 0; axis < 3; axis++)
            put_number(self, factor * cb_at(cb_unweighted(surface->points[i]), axis), true);
    for (const cb_basis *basis = u; basis <= v; basis++) {
        put_number(self, cb_basis_start(basis), true);
        put_number(self, cb_basis_end(basis), true);
    }
    end_record(self);
}

// Returns the number of lines.
static int print_global(cb_printer *out, unit length, double resolution) {
    section global = {out, .letter = 'G'};
    put_text(&global, "1H,,1H;,7Hpatches,11Hpatches.igs,7Hcad2bem,7Hcad2bem");
    put_text(&global, "32,38,6,308,15,7Hpatches,1.");
    put_text(&global, length.fields);
    put_text(&global, "1,1.," DATE);
    put_number(&global, resolution, true);
    put_text(&global, "0.,,,11,0," DATE);
    end_record(&global);
    return global.lines;
}

// Millimetres, if the model's unit is none of these.
static unit choose_unit(double metres) {
    static const unit units[] = {{1e-3, "2,2HMM"}, {0.0254, "1,4HINCH"}, {0.3048, "4,2HFT"},
                                 {1, "6,1HM"},     {1e-6, "9,2HUM"},     {1e-2, "10,2HCM"}};
    for (int i = 0; i < CB_COUNT(units); i++)
        if (cb_unit_factor(metres, units[i].metres) == 1) return units[i];
    return units[0];
}

void cb_write_iges(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const cb_patches *patches = conversion->patches;
    int count = patches->layout->subsurfaces.count;
    unit length = choose_unit(conversion->faces->unit);
    double factor = cb_unit_factor(conversion->faces->unit, length.metres);
    if (factor != 1) CB_NOTE(sink->notes, "%s is in mm", sink->path);
    cb_print_format(sink->out, "%-72sS%7d\n", "Untrimmed patches, written by cad2bem", 1);
    int global_lines = print_global(sink->out, length, factor * patches->layout->model->tolerances.point);

    section parameters = {.letter = 'P', .entity = 1};
    for (int i = 0; i < count; i++) {
        int before = parameters.lines;
        put_surface(&parameters, patches->surfaces[i], factor);
        if (parameters.lines > MOST_LINES)
            cb_fail(arena, C2B_ERROR_USAGE, "%s: IGES holds only %d lines; raise --tol", sink->path, MOST_LINES);
        // Bembel needs a number in the first four fields and in the last.
        cb_print_format(sink->out, "%8d%8d%8d%8d%8d%8d%8d%8d%08dD%7d\n", SPLINE_SURFACE, before + 1, 0, 0,
                        conversion->groups.of_patch[i] + 1, 0, 0, 0, 0, 2 * i + 1);
        cb_print_format(sink->out, "%8d%8d%8d%8d%8d%32dD%7d\n", SPLINE_SURFACE, 0, 0, parameters.lines - before, 0, 0,
                        2 * i + 2);
    }
    parameters = (section){sink->out, .letter = 'P'};
    for (int i = 0; i < count; i++) {
        parameters.entity = 2 * i + 1;
        put_surface(&parameters, patches->surfaces[i], factor);
    }
    cb_print_format(sink->out, "S%7dG%7dD%7dP%7d%40sT%7d\n", 1, global_lines, 2 * count, parameters.lines, "", 1);
}
