// From the tree to faces. The schema has checked the elements and attributes; rows of numbers are checked here.
#include "formats/text.h"
#include "formats/units.h"
#include "formats/xml/document.h"
#include "formats/xml/vocabulary.h"
#include "formats/xml/xml.h"
#include "nurbs/carrier.h"

#include <string.h>

#define BLANKS " \t\r\n"
// A trimming curve may overshoot the domain by this share, as exporters' curves do, without a warning.
static const double OVERSHOOT = 0.02;
enum { LONGEST_QUOTE = 40 };

typedef struct reader {
    cb_arena *arena, *scratch;
    const char *path;
    int line; // of what is being read, for any failure
    const cb_element *root;
    cb_faces *faces;
    int loops, curves, subsurfaces;
} reader;

#define FAIL(self, ...) cb_fail((self)->arena, C2B_ERROR_INPUT, __VA_ARGS__)

typedef struct numbers {
    cb_doubles values;
    cb_ints lines; // of each value
} numbers;

static numbers scan_numbers(reader *self, const char *text, int line) {
    numbers found = {0};
    for (const char *end = text + strlen(text);;) {
        for (; *text == ' ' || *text == '\n' || *text == '\t' || *text == '\r'; text++) line += *text == '\n';
        if (text == end) return found;
        const char *word = text;
        double value;
        if (!cb_scan_real(&text, end, &value) || (unsigned char)*text > ' ') {
            size_t length = strcspn(word, BLANKS);
            self->line = line;
            FAIL(self, "'%s' is not a number%s",
                 cb_to_utf8(self->scratch, word, length < LONGEST_QUOTE ? length : LONGEST_QUOTE),
                 strcspn(word, ",;") < length ? "; write a decimal point, and only blanks between numbers" : "");
        }
        CB_PUSH(self->scratch, found.values, value);
        CB_PUSH(self->scratch, found.lines, line);
    }
}

static numbers text_numbers(reader *self, const cb_element *element) {
    self->line = cb_element_line(element);
    return scan_numbers(self, cb_element_text(self->scratch, element), self->line);
}

// Number `index` of an attribute, or 0 if it is absent.
static double number_attribute(reader *self, const cb_element *element, const char *name, int index) {
    const char *text = cb_element_attribute(element, name);
    cb_doubles values = scan_numbers(self, text ? text : "", cb_element_line(element)).values;
    return index < values.count ? values.items[index] : 0;
}

static bool is_word(const char *text, const char *word) {
    if (!text) return false;
    text += strspn(text, BLANKS);
    return strcspn(text, BLANKS) == strlen(word) && !strncmp(text, word, strlen(word));
}

static bool flag_attribute(const cb_element *element, const char *name) {
    const char *text = cb_element_attribute(element, name);
    return is_word(text, "true") || is_word(text, "1");
}

static const char *text_attribute(const reader *self, const cb_element *element, const char *name) {
    const char *text = cb_element_attribute(element, name);
    return text ? cb_to_utf8(self->arena, text, strlen(text)) : NULL;
}

// The count is 0, and the knots are NULL, where the element leaves them out.
static cb_basis read_basis(reader *self, const cb_element *element, int axis, const char *knots_name) {
    cb_basis basis = {(int)number_attribute(self, element, "degree", axis),
                      (int)number_attribute(self, element, "size", axis), NULL};
    self->line = cb_element_line(element);
    if (basis.count && basis.count <= basis.degree)
        FAIL(self, "degree %d needs a size of at least %d", basis.degree, basis.degree + 1);
    const cb_element *listed = cb_element_child(element, knots_name);
    if (!listed) return basis;
    numbers knots = text_numbers(self, listed);
    int count = knots.values.count - basis.degree - 1;
    if (basis.count ? count != basis.count : count <= basis.degree)
        FAIL(self, "there are %d knots, but degree %d needs %s%d", knots.values.count, basis.degree,
             basis.count ? cb_format(self->scratch, "for %d points ", basis.count) : "at least ",
             cb_max_int(basis.count, basis.degree + 1) + basis.degree + 1);
    basis = (cb_basis){basis.degree, count, knots.values.items};
    for (int i = knots.values.count - 1; i > 0; i--)
        if (basis.knots[i] < basis.knots[i - 1]) self->line = knots.lines.items[i];
    const char *fault = cb_basis_fault(&basis);
    if (fault) FAIL(self, "%s", fault);
    return basis;
}

static void fill_in_knots(const reader *self, cb_basis *basis) {
    if (!basis->knots) *basis = cb_basis_even(self->scratch, basis->degree, basis->count);
}

// All rows are alike, so that a forgotten coordinate cannot pass for a missing weight. A single line has no rows,
// which is how some XML tools leave text, and is divided by the `expected` count of points.
static int row_width(reader *self, numbers all, int dimension, double expected) {
    const int *lines = all.lines.items;
    int count = all.values.count, width = 0;
    for (int extra = 0; extra < 2 && count > 0 && lines[0] == lines[count - 1]; extra++)
        if (count == expected * (dimension + extra)) return dimension + extra;
    for (int start = 0, end = 0; start < count; start = end) {
        while (end < count && lines[end] == lines[start]) end++;
        if (!width) width = end - start;
        self->line = lines[start];
        if (width != dimension && width != dimension + 1)
            FAIL(self, "the row has %d numbers; write one point a line, as %s with or without a weight", width,
                 dimension == 3 ? "x y z" : "u v");
        if (end - start != width)
            FAIL(self, "the row has %d numbers, but the one on line %d has %d", end - start, lines[0], width);
    }
    return cb_max_int(width, dimension);
}

typedef CB_LIST(cb_vec4) control_points;

static control_points read_points(reader *self, const cb_element *owner, int dimension, double expected) {
    const cb_element *element = cb_element_child(owner, "points");
    numbers all = text_numbers(self, element);
    int width = row_width(self, all, dimension, expected);
    bool weighted = flag_attribute(element, "weighted");
    control_points points = {0};
    for (int i = 0; i < all.values.count; i += width) {
        const double *row = all.values.items + i;
        cb_vec3 point = {row[0], row[1], dimension == 3 ? row[2] : 0};
        double weight = width > dimension ? row[dimension] : 1;
        self->line = all.lines.items[i];
        if (!(weight > 0)) FAIL(self, "the weight %g is not positive", weight);
        CB_PUSH(self->scratch, points,
                weighted ? (cb_vec4){point.x, point.y, point.z, weight} : cb_weighted(point, weight));
    }
    self->line = cb_element_line(element);
    return points;
}

static const cb_surface *read_surface(reader *self, const cb_element *element, int dimension) {
    cb_basis u = read_basis(self, element, 0, "knots-u"), v = read_basis(self, element, 1, "knots-v");
    bool assumed = !u.count || !v.count;
    if (!u.count) u.count = u.degree + 1;
    if (!v.count) v.count = v.degree + 1;
    double expected = (double)u.count * v.count;
    control_points points = read_points(self, element, dimension, expected);
    if (points.count != expected)
        FAIL(self, "there are %d points, but a net of %d by %d needs %.0f%s", points.count, u.count, v.count, expected,
             assumed ? "; for another net, give its size or its knots" : "");
    fill_in_knots(self, &u);
    fill_in_knots(self, &v);
    return cb_surface_from_weighted(self->arena, u, v, points.items);
}

static cb_trim read_trim(reader *self, const cb_element *element, int dimension) {
    cb_basis basis = read_basis(self, element, 0, "knots");
    control_points points = read_points(self, element, dimension, basis.count);
    if (basis.count && points.count != basis.count)
        FAIL(self, "there are %d points, but the size or the knots ask for %d", points.count, basis.count);
    if (points.count <= basis.degree)
        FAIL(self, "there are %d points, but degree %d needs at least %d", points.count, basis.degree,
             basis.degree + 1);
    basis.count = points.count;
    fill_in_knots(self, &basis);
    self->curves++;
    return (cb_trim){cb_curve_from_weighted(self->arena, basis, points.items), flag_attribute(element, "reversed"),
                     (int)number_attribute(self, element, "edge", 0)};
}

static cb_trims read_trims(reader *self, const cb_element *loop, const char *name, int dimension) {
    cb_trims trims = {0};
    for (const cb_element *curve = cb_element_child(loop, name); curve; curve = cb_element_next(curve))
        CB_PUSH(self->arena, trims, read_trim(self, curve, dimension));
    return trims;
}

// Whether a place is well beyond an end of the domain that is no seam.
static bool is_astray(const cb_surface *surface, cb_vec3 place) {
    cb_vec2 uv = cb_flat(place), low = cb_surface_low(surface), high = cb_surface_high(surface);
    for (int axis = 0; axis < 2; axis++) {
        double share = cb_at2(cb_sub2(uv, low), axis) / cb_at2(cb_sub2(high, low), axis);
        if (fabs(share - 0.5) <= 0.5 + OVERSHOOT) continue;
        double reach = OVERSHOOT * cb_box_diagonal(cb_surface_box(surface));
        if (cb_at2(cb_carrier_new(surface, reach).period, axis) == 0) return true;
    }
    return false;
}

// Catches (u,v) that were typed for another domain.
static void check_domain(const reader *self, const cb_face *face) {
    bool astray = false;
    for (int i = 0; i < face->loops.count; i++)
        for (int k = 0; k < face->loops.items[i].plane.count; k++) {
            const cb_curve *curve = face->loops.items[i].plane.items[k].curve;
            for (int j = 0; j < curve->basis.count && !astray; j++)
                astray = is_astray(face->surface, cb_curve_point(curve, cb_basis_anchor(&curve->basis, j)));
        }
    for (int i = 0; i < face->subsurfaces.count && !astray; i++) {
        const cb_surface *map = face->subsurfaces.items[i];
        cb_vec2 low = cb_surface_low(map), high = cb_surface_high(map);
        for (int corner = 0; corner < 4 && !astray; corner++)
            astray =
                is_astray(face->surface,
                          cb_surface_point(map, (cb_vec2){corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y}));
    }
    if (astray)
        cb_warn(self->arena, "%s: %s: the face's (u,v) leave the range of its surface's knots", self->path,
                face->entity);
}

static cb_face read_face(reader *self, const cb_element *element) {
    cb_face face = {.surface = read_surface(self, cb_element_child(element, "surface"), 3),
                    .reversed = flag_attribute(element, "reversed"),
                    .body = (int)number_attribute(self, element, "body", 0),
                    .solid = flag_attribute(element, "solid"),
                    .file = self->path,
                    .entity = cb_format(self->arena, "line %d", cb_element_line(element)),
                    .name = text_attribute(self, element, "name"),
                    .group = text_attribute(self, element, "group"),
                    .body_name = text_attribute(self, element, "body-name"),
                    .coloured = cb_element_attribute(element, "colour")};
    face.colour = (cb_vec3){number_attribute(self, element, "colour", 0), number_attribute(self, element, "colour", 1),
                            number_attribute(self, element, "colour", 2)};
    for (const cb_element *child = cb_element_child(element, "loop"); child; child = cb_element_next(child)) {
        cb_loop loop = {.plane = read_trims(self, child, "uv-curve", 2)};
        loop.space = read_trims(self, child, "space-curve", 3);
        CB_PUSH(self->arena, face.loops, loop);
    }
    for (const cb_element *child = cb_element_child(element, "subsurface"); child; child = cb_element_next(child))
        CB_PUSH(self->arena, face.subsurfaces, read_surface(self, child, 2));
    face.bounds = cb_xml_default_bounds(&face);
    for (cb_bounds bounds = CB_BOUNDS_HOLES; bounds <= CB_BOUNDS_DIRECTED; bounds++)
        if (is_word(cb_element_attribute(element, "bounds"), cb_xml_bounds_name(bounds))) face.bounds = bounds;
    check_domain(self, &face);
    return face;
}

static double read_unit(reader *self) {
    const char *text = text_attribute(self, self->root, "unit");
    text += strspn(text, BLANKS);
    size_t length = strlen(text);
    while (length && text[length - 1] == ' ') length--;
    const char *name = cb_to_utf8(self->arena, text, length), *cursor = name;
    double metres = cb_unit_metres(name);
    self->line = cb_element_line(self->root);
    if (metres == 0 && !(cb_scan_real(&cursor, name + length, &metres) && !*cursor && metres >= 1 / CB_LARGEST_NUMBER &&
                         metres <= CB_LARGEST_NUMBER))
        FAIL(self, "the unit '%s' is neither " CB_UNIT_NAMES ", nor a length in metres", name);
    return metres;
}

static void tally(const reader *self, const char *kind, int count) {
    if (count) CB_PUSH(self->arena, self->faces->tallies, (cb_tally){kind, count, 0});
}

// A curve on its own bounds no face.
static void skip_curves(reader *self) {
    int count = 0;
    for (const cb_element *curve = cb_element_child(self->root, "curve"); curve; curve = cb_element_next(curve))
        count++;
    if (count) CB_PUSH(self->arena, self->faces->tallies, (cb_tally){"curve", 0, count});
    self->line = cb_element_line(self->root);
    if (!self->faces->list.count) FAIL(self, "the file has %s", count ? "only curves, and no face" : "no face");
}

static void read_faces(cb_arena *arena, void *data) {
    reader *self = data;
    cb_faces *faces = self->faces;
    faces->unit = read_unit(self);
    faces->exporter = text_attribute(self, self->root, "exporter");
    for (const cb_element *element = cb_element_child(self->root, "face"); element;
         element = cb_element_next(element)) {
        self->scratch = cb_arena_child(arena);
        cb_face face = read_face(self, element);
        cb_arena_free(self->scratch);
        CB_PUSH(self->arena, faces->list, face);
        faces->body_count = cb_max_int(faces->body_count, face.body);
        self->loops += face.loops.count;
        self->subsurfaces += face.subsurfaces.count;
    }
    skip_curves(self);
    tally(self, "face", faces->list.count);
    tally(self, "loop", self->loops);
    tally(self, "trimming curve", self->curves);
    tally(self, "subsurface", self->subsurfaces);
}

const cb_faces *cb_read_xml(cb_arena *arena, const cb_source *source) {
    cb_arena *tree = cb_arena_child(arena);
    reader self = {
        .arena = arena, .path = source->path, .root = cb_xml_parse(tree, source), .faces = CB_NEW(arena, cb_faces, 1)};
    c2b_error error;
    if (cb_try(tree, read_faces, &self, &error))
        cb_fail(arena, error.status, "%s: line %d: %s", source->path, self.line, error.message);
    cb_arena_free(tree);
    return self.faces;
}

bool cb_recognise_xml(const cb_source *source) {
    const char *text = source->text + strspn(source->text, BLANKS);
    return !strncmp(text, "<?xml", 5) || (*text == '<' && strstr(text, "<" CB_XML_ROOT));
}
