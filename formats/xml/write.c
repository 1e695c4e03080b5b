// libxml2 writes the markup and escapes users' text. Numbers need no escaping, and go in as they are.
#include "formats/numerals.h"
#include "formats/text.h"
#include "formats/units.h"
#include "formats/xml/libxml.h"
#include "formats/xml/vocabulary.h"
#include "formats/xml/xml.h"

#include <string.h>

typedef struct writer {
    cb_arena *arena;
    xmlTextWriter *xml;
    int depth;
} writer;

static void check(const writer *self, int outcome) {
    if (outcome < 0) cb_fail(self->arena, C2B_ERROR_MEMORY, "out of memory");
}

static void raw(const writer *self, const char *text, ptrdiff_t length) {
    check(self, cb_libxml.xmlTextWriterWriteRawLen(self->xml, (const xmlChar *)text, (int)length));
}

static void new_line(const writer *self, int depth) {
    raw(self, "\n            ", 1 + 2 * depth);
}

static void open_element(writer *self, const char *name) {
    if (self->depth) new_line(self, self->depth);
    check(self, cb_libxml.xmlTextWriterStartElement(self->xml, (const xmlChar *)name));
    self->depth++;
}

static void close_element(writer *self, bool on_new_line) {
    self->depth--;
    if (on_new_line) new_line(self, self->depth);
    check(self, cb_libxml.xmlTextWriterEndElement(self->xml));
}

// NULL is left out.
static void attribute(const writer *self, const char *name, const char *value) {
    if (!value) return;
    const char *valid = cb_to_utf8(self->arena, value, strlen(value));
    check(self, cb_libxml.xmlTextWriterWriteAttribute(self->xml, (const xmlChar *)name, (const xmlChar *)valid));
}

static void flag_attribute(const writer *self, const char *name, bool set) {
    attribute(self, name, set ? "true" : NULL);
}

static void write_numbers(const writer *self, const double *values, int count) {
    for (int i = 0; i < count; i++) {
        char text[2 + CB_NUMBER_SIZE], *end = text;
        if (i) *end++ = ' ';
        if (signbit(values[i])) *end++ = '-'; // also of a zero
        end += cb_spell_number(fabs(values[i]), end);
        raw(self, text, end - text);
    }
}

static void number_attribute(const writer *self, const char *name, const double *values, int count) {
    check(self, cb_libxml.xmlTextWriterStartAttribute(self->xml, (const xmlChar *)name));
    write_numbers(self, values, count);
    check(self, cb_libxml.xmlTextWriterEndAttribute(self->xml));
}

static void write_knots(writer *self, const char *name, const cb_basis *basis) {
    int count = basis->count + basis->degree + 1;
    bool usual = true;
    for (int i = 0; i < count; i++)
        usual &= basis->knots[i] == cb_even_knot(basis->degree, basis->count, i) && !signbit(basis->knots[i]);
    if (usual) return;
    open_element(self, name);
    write_numbers(self, basis->knots, count);
    close_element(self, false);
}

// The shortest coordinate whose product with the weight is exactly `product`; NaN if there is none.
static double unweigh(double product, double weight) {
    double quotient = product / weight, best = NAN;
    if (weight == 1 || product == 0) return quotient;
    const double candidates[] = {quotient, nextafter(quotient, INFINITY), nextafter(quotient, -INFINITY)};
    int shortest = CB_NUMBER_SIZE;
    for (int i = 0; i < CB_COUNT(candidates); i++) {
        char text[CB_NUMBER_SIZE];
        int length = candidates[i] * weight == product ? cb_spell_number(candidates[i], text) : CB_NUMBER_SIZE;
        if (length >= shortest) continue;
        shortest = length;
        best = candidates[i];
    }
    return best;
}

static void write_points(writer *self, const cb_vec4 *points, int count, int dimension, bool rational) {
    cb_vec4 *plain = CB_NEW(self->arena, cb_vec4, count);
    bool exact = true;
    for (int i = 0; i < count && exact; i++) {
        cb_vec4 p = points[i];
        plain[i] = (cb_vec4){unweigh(p.x, p.w), unweigh(p.y, p.w), unweigh(p.z, p.w), p.w};
        exact = !isnan(plain[i].x + plain[i].y + plain[i].z);
    }
    open_element(self, "points");
    flag_attribute(self, "weighted", !exact);
    for (int i = 0; i < count; i++) {
        cb_vec4 p = exact ? plain[i] : points[i];
        new_line(self, self->depth);
        write_numbers(self, (const double[]){p.x, p.y, dimension == 3 ? p.z : p.w, p.w}, dimension + rational);
    }
    close_element(self, true);
}

static void write_surface(writer *self, const char *name, const cb_surface *surface, int dimension) {
    const cb_basis *u = &surface->basis[0], *v = &surface->basis[1];
    open_element(self, name);
    number_attribute(self, "degree", (const double[]){u->degree, v->degree}, 2);
    number_attribute(self, "size", (const double[]){u->count, v->count}, 2);
    write_knots(self, "knots-u", u);
    write_knots(self, "knots-v", v);
    write_points(self, surface->points, u->count * v->count, dimension, surface->rational);
    close_element(self, true);
}

static void write_trims(writer *self, const char *name, cb_trims trims, int dimension) {
    for (int i = 0; i < trims.count; i++) {
        const cb_curve *curve = trims.items[i].curve;
        open_element(self, name);
        number_attribute(self, "degree", &(double){curve->basis.degree}, 1);
        number_attribute(self, "size", &(double){curve->basis.count}, 1);
        flag_attribute(self, "reversed", trims.items[i].reversed);
        if (trims.items[i].edge > 0) number_attribute(self, "edge", &(double){trims.items[i].edge}, 1);
        write_knots(self, "knots", &curve->basis);
        write_points(self, curve->points, curve->basis.count, dimension, curve->rational);
        close_element(self, true);
    }
}

static void write_face(writer *self, const cb_face *face) {
    open_element(self, "face");
    attribute(self, "name", face->name);
    attribute(self, "group", face->group);
    double colour[3];
    for (int i = 0; i < 3; i++) colour[i] = cb_clamp(cb_at(face->colour, i), 0, 1);
    if (face->coloured) number_attribute(self, "colour", colour, 3);
    if (face->body > 0) number_attribute(self, "body", &(double){face->body}, 1);
    attribute(self, "body-name", face->body_name);
    flag_attribute(self, "solid", face->solid);
    flag_attribute(self, "reversed", face->reversed);
    if (face->bounds != cb_xml_default_bounds(face)) attribute(self, "bounds", cb_xml_bounds_name(face->bounds));
    write_surface(self, "surface", face->surface, 3);
    for (int i = 0; i < face->loops.count; i++) {
        open_element(self, "loop");
        write_trims(self, "uv-curve", face->loops.items[i].plane, 2);
        write_trims(self, "space-curve", face->loops.items[i].space, 3);
        close_element(self, true);
    }
    for (int i = 0; i < face->subsurfaces.count; i++) write_surface(self, "subsurface", face->subsurfaces.items[i], 2);
    close_element(self, true);
}

// It claims success, or libxml2 would print. The stream remembers the error.
static int put_bytes(void *stream, const char *bytes, int length) {
    fwrite(bytes, 1, (size_t)length, stream);
    return length;
}

static void free_writer(void *xml) {
    cb_libxml.xmlFreeTextWriter(xml);
}

// The writer gets an arena of its own, which finish_document frees.
static writer start_document(cb_arena *arena, double metres, FILE *stream) {
    writer self = {.arena = cb_arena_child(arena)};
    cb_load_libxml(arena);
    xmlOutputBuffer *output = cb_libxml.xmlOutputBufferCreateIO(put_bytes, NULL, stream, NULL);
    self.xml = output ? cb_libxml.xmlNewTextWriter(output) : NULL;
    if (!self.xml) cb_libxml.xmlOutputBufferClose(output);
    check(&self, self.xml ? 0 : -1);
    cb_arena_defer(self.arena, free_writer, self.xml);
    check(&self, cb_libxml.xmlTextWriterStartDocument(self.xml, NULL, "UTF-8", NULL));
    open_element(&self, CB_XML_ROOT);
    attribute(&self, "version", CB_XML_VERSION);
    const char *unit = cb_unit_name(self.arena, metres);
    if (cb_unit_metres(unit) == metres)
        attribute(&self, "unit", unit);
    else
        number_attribute(&self, "unit", &metres, 1);
    return self;
}

static void finish_document(writer *self) {
    close_element(self, true);
    check(self, cb_libxml.xmlTextWriterEndDocument(self->xml));
    cb_arena_free(self->arena);
}

void cb_write_xml(cb_arena *arena, const cb_faces *faces, FILE *stream) {
    writer self = start_document(arena, faces->unit, stream);
    attribute(&self, "exporter", faces->exporter);
    for (int i = 0; i < faces->list.count; i++) {
        writer one = {cb_arena_child(self.arena), self.xml, self.depth};
        write_face(&one, &faces->list.items[i]);
        cb_arena_free(one.arena);
    }
    finish_document(&self);
}

void cb_write_xml_curve(cb_arena *arena, const cb_curve *curve, double unit, FILE *stream) {
    writer self = start_document(arena, unit, stream);
    write_trims(&self, "curve", (cb_trims){&(cb_trim){.curve = curve}, 1, 1}, 3);
    finish_document(&self);
}
