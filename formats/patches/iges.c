// IGES 5.3 with an untrimmed B-spline surface, entity 128, for each patch, or with curves and points. The level of a
// surface is the patch's group.
#include "formats/numerals.h"
#include "formats/units.h"
#include "formats/wireframe.h"
#include "nurbs/net.h"

#include <string.h>

enum { POINT = 116, SPLINE_CURVE = 126, SPLINE_SURFACE = 128 };
enum { GLOBAL_WIDTH = 72, PARAMETER_WIDTH = 64, MOST_LINES = 9999999 };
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
    char text[CB_NUMBER_SIZE + 2];
    int length = cb_spell_number(value, text);
    text[length] = '\0';
    if (real && !strpbrk(text, ".E")) memcpy(text + length, ".", sizeof ".");
    put_text(self, text);
}

static void end_record(section *self) {
    self->line[self->used - 1] = ';';
    end_line(self);
}

typedef struct entity {
    int type, level;
    const cb_basis *bases; // as many as it has parameters
    const cb_vec4 *points;
    bool rational;
} entity;
typedef CB_LIST(entity) entities;

static void put_entity(section *self, const entity *item, double factor) {
    int axes = item->type == SPLINE_SURFACE ? 2 : item->type == SPLINE_CURVE, count = 1;
    const cb_basis *bases = item->bases;
    put_number(self, item->type, false);
    for (int k = 0; k < axes; k++) put_number(self, bases[k].count - 1, false);
    for (int k = 0; k < axes; k++) put_number(self, bases[k].degree, false);
    // Of the flags only the third is set: the weights are equal.
    for (int flag = 0; axes && flag < 3 + axes; flag++) put_number(self, flag == 2 && !item->rational, false);
    for (int k = 0; k < axes; k++) {
        count *= bases[k].count;
        for (int i = 0; i <= bases[k].count + bases[k].degree; i++) put_number(self, bases[k].knots[i], true);
    }
    for (int i = 0; axes && i < count; i++) put_number(self, item->points[i].w, true);
    for (int i = 0; i < count; i++)
        for (int axis = 0; axis < 3; axis++)
            put_number(self, factor * cb_at(cb_unweighted(item->points[i]), axis), true);
    for (int k = 0; k < axes; k++) {
        put_number(self, cb_basis_start(&bases[k]), true);
        put_number(self, cb_basis_end(&bases[k]), true);
    }
    if (!axes) put_number(self, 0, false); // a point has no symbol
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

static void print_file(cb_arena *arena, const cb_sink *sink, const char *title, entities list, double metres,
                       double resolution) {
    int count = list.count;
    unit length = choose_unit(metres);
    double factor = cb_unit_factor(metres, length.metres);
    if (factor != 1) CB_NOTE(sink->notes, "%s is in mm", sink->path);
    cb_print_format(sink->out, "%-72sS%7d\n", title, 1);
    int global_lines = print_global(sink->out, length, factor * resolution);

    section parameters = {.letter = 'P', .entity = 1};
    for (int i = 0; i < count; i++) {
        int before = parameters.lines;
        put_entity(&parameters, &list.items[i], factor);
        if (parameters.lines > MOST_LINES)
            cb_fail(arena, C2B_ERROR_USAGE, "%s: IGES holds only %d lines; raise --tol", sink->path, MOST_LINES);
        // Bembel needs a number in the first four fields and in the last.
        cb_print_format(sink->out, "%8d%8d%8d%8d%8d%8d%8d%8d%08dD%7d\n", list.items[i].type, before + 1, 0, 0,
                        list.items[i].level, 0, 0, 0, 0, 2 * i + 1);
        cb_print_format(sink->out, "%8d%8d%8d%8d%8d%32dD%7d\n", list.items[i].type, 0, 0, parameters.lines - before, 0,
                        0, 2 * i + 2);
    }
    parameters = (section){sink->out, .letter = 'P'};
    for (int i = 0; i < count; i++) {
        parameters.entity = 2 * i + 1;
        put_entity(&parameters, &list.items[i], factor);
    }
    cb_print_format(sink->out, "S%7dG%7dD%7dP%7d%40sT%7d\n", 1, global_lines, 2 * count, parameters.lines, "", 1);
}

void cb_write_iges(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    entities list = {0};
    for (int i = 0; i < conversion->patches->count; i++) {
        const cb_surface *surface = conversion->patches->surfaces[i];
        CB_PUSH(arena, list,
                (entity){SPLINE_SURFACE, conversion->groups.of_patch[i] + 1, surface->basis, surface->points,
                         surface->rational});
    }
    print_file(arena, sink, "Untrimmed patches, written by cad2bem", list, conversion->faces->unit,
               conversion->model->tolerances.point);
}

void cb_write_iges_wireframe(cb_arena *arena, const cb_wireframe *wireframe, const cb_sink *sink) {
    entities list = {0};
    for (int i = 0; i < wireframe->wires.count; i++) {
        const cb_wire *wire = &wireframe->wires.items[i];
        const cb_curve *curve = wire->curve;
        CB_PUSH(arena, list,
                curve ? (entity){SPLINE_CURVE, wire->kind, &curve->basis, curve->points, curve->rational}
                      : (entity){POINT, wire->kind, .points = cb_points_weigh(arena, &wire->point, NULL, 1)});
    }
    print_file(arena, sink, "Curves and points, written by cad2bem", list, wireframe->unit,
               wireframe->tolerances.point);
}
