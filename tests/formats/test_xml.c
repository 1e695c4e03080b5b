#include "formats/source.h"
#include "formats/xml/xml.h"
#include "support/harness.h"
#include "support/nurbs_shapes.h"

#include <stdlib.h>
#include <string.h>

static const cb_faces *read_bytes(cb_arena *arena, const char *bytes, size_t length) {
    cb_source source = cb_source_from_memory(arena, "test.xml", bytes, length);
    ck_assert(cb_recognise_xml(&source));
    return cb_read_xml(arena, &source);
}

static const cb_faces *read_text(cb_arena *arena, const char *text) {
    return read_bytes(arena, text, strlen(text));
}

static const char *write_text(cb_arena *arena, const cb_faces *faces) {
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    cb_write_xml(arena, faces, stream);
    ck_assert_int_eq(fclose(stream), 0);
    cb_arena_defer(arena, free, text);
    return text;
}

ARENA_TEST(the_sample_is_the_papers_cylinder_and_a_tube_both_facing_out) {
    cb_source source = cb_source_load(arena, SOURCE_DIR "/samples/pierced-cylinder.xml");
    const cb_faces *faces = cb_read_xml(arena, &source);
    ck_assert_int_eq(faces->list.count, 2);
    ck_assert_str_eq(faces->list.items[0].entity, "line 5");
    cb_surface_jet jet = cb_surface_evaluate(faces->list.items[0].surface, (cb_vec2){0.5, 0.25}, 1);
    double middle = (1 + 2 * 0.707) / (2 + 2 * 0.707);
    ASSERT_NEAR(jet.point, ((cb_vec3){0.25, middle, middle}), 1e-15);
    ASSERT_NEAR(cb_unit(cb_cross(jet.du, jet.dv)), cb_unit((cb_vec3){0, 1, 1}), 1e-15);
    for (int i = 0; i <= 10; i++) {
        jet = cb_surface_evaluate(faces->list.items[1].surface, (cb_vec2){i / 10.0, 1}, 1);
        ASSERT_NEAR(cb_add_scaled(jet.point, cb_unit(cb_cross(jet.du, jet.dv)), -0.25), ((cb_vec3){0.5, 0.5, 1.5}),
                    1e-15);
    }
    ck_assert_ptr_nonnull(strstr(write_text(arena, faces), " 0 1 1 0.707\n"));
}

static void assert_same_basis(cb_basis a, cb_basis b) {
    ck_assert(a.degree == b.degree && a.count == b.count);
    ck_assert_mem_eq(a.knots, b.knots, (size_t)(a.count + a.degree + 1) * sizeof(double));
}

static void assert_same_surface(const cb_surface *a, const cb_surface *b) {
    for (int axis = 0; axis < 2; axis++) assert_same_basis(a->basis[axis], b->basis[axis]);
    ck_assert_mem_eq(a->points, b->points, (size_t)(a->basis[0].count * a->basis[1].count) * sizeof(cb_vec4));
}

static void assert_same_trim(cb_trim a, cb_trim b) {
    ck_assert(a.reversed == b.reversed && a.edge == b.edge);
    assert_same_basis(a.curve->basis, b.curve->basis);
    ck_assert_mem_eq(a.curve->points, b.curve->points, (size_t)a.curve->basis.count * sizeof(cb_vec4));
}

ARENA_TEST(a_round_trip_keeps_every_bit) {
    uint64_t state = (uint64_t)index;
    cb_face face = {.surface = index ? random_surface(arena, &state, 1 + index % 3, 2, index % 2) : unit_sphere(arena),
                    .bounds = (cb_bounds)(index % 4),
                    .reversed = index % 2,
                    .body = index,
                    .solid = index > 3,
                    .name = "<a> & \"b\" \xC3\xBC ]]>",
                    .group = "",
                    .coloured = true,
                    .colour = {0.1, 1.0 / 3, 1}};
    cb_loop loop = {0};
    CB_PUSH(arena, loop.plane, (cb_trim){.curve = unit_circle(arena), .reversed = true});
    CB_PUSH(arena, loop.space,
            (cb_trim){cb_surface_isocurve(arena, face.surface, 0, cb_surface_low(face.surface).x + 0.3), false, 17});
    CB_PUSH(arena, face.loops, loop);
    cb_basis line = {1, 2, (const double[]){-1e-300, -1e-300, 1e22, 1e22}};
    CB_PUSH(
        arena, face.subsurfaces,
        cb_surface_new(arena, line, line, (cb_vec3[]){{-0.0, 0, 0}, {1, 5e-324, 0}, {0, 1, 0}, {0.1, 0.7, 0}}, NULL));
    cb_faces faces = {.list = {&face, 1, 1}, .unit = index % 2 ? 0.0254 : 0.9144, .exporter = "yard & co"};

    const char *text = write_text(arena, &faces);
    const cb_faces *again = read_text(arena, text);
    const cb_face *copy = again->list.items;
    ck_assert(again->unit == faces.unit && again->body_count == index && again->list.count == 1);
    ck_assert(copy->bounds == face.bounds && copy->reversed == face.reversed && copy->solid == face.solid);
    ck_assert(copy->coloured && !copy->body_name);
    ck_assert_str_eq(copy->name, face.name);
    ck_assert_str_eq(copy->group, "");
    ASSERT_NEAR(copy->colour, face.colour, 0);
    assert_same_surface(copy->surface, face.surface);
    assert_same_surface(copy->subsurfaces.items[0], face.subsurfaces.items[0]);
    assert_same_trim(copy->loops.items[0].plane.items[0], loop.plane.items[0]);
    assert_same_trim(copy->loops.items[0].space.items[0], loop.space.items[0]);
    ck_assert(!strcmp(write_text(arena, again), text));
}

static const char square[] = "<cad2bem version='1' unit='mm'>\n"
                             "<face name='NAME'>\n"
                             "<surface degree='1 1'>\n"
                             "<knots-u>0 0 1 1</knots-u>\n"
                             "<points>\n"
                             "0 0 0 <!-- a comment\n of two lines -->\n"
                             "2 0 0\n"
                             "0 3 0\n"
                             "2 3 0\n"
                             "</points></surface>\n"
                             "<loop><uv-curve degree='1'><points>0 0\n1 0\n0 1\n0 0</points></uv-curve></loop>\n"
                             "</face></cad2bem>\n";

static char *changed(cb_arena *arena, const char *from, const char *to) {
    const char *at = strstr(square, from);
    ck_assert_ptr_nonnull(at);
    return cb_format(arena, "%.*s%s%s", (int)(at - square), square, to, at + strlen(from));
}

static const struct {
    const char *from, *to, *message;
} mistakes[] = {
    {"0 3 0", "0 3", "line 9: the row has 2 numbers"},
    {"0 3 0", "0 3 0 1", "line 9: the row has 4 numbers"},
    {"0 3 0", "0 3,5 0", "line 9: '3,5' is not a number; write a decimal point"},
    {"0 3 0", "0 NaN 0", "line 9: 'NaN' is not"},
    {"0 3 0", "0 1e300 0", "line 5: a coordinate of control point 3"},
    {"0 3 0\n", "", "line 5: there are 3 points"},
    {"0 0\n1 0\n0 1\n0 0", "0 0 1\n1 0 0", "line 13: the weight 0"},
    {"0 0 1 1", "0 0 1", "line 4: there are 3 knots"},
    {"0 0 1 1", "0 2\n1 1", "line 5: the knots fall"},
    {"<knots-u>0 0 1 1</knots-u>", "<knot/>", "line 4: Element 'knot'"},
    {"'1 1'", "'1'", "line 3: Element 'surface', attribute 'degree'"},
    {"'1 1'", "'1 1' size='2 100000000'", "line 5: there are 4 points"},
    {"name=", "nmae=", "line 2: Element 'face', attribute 'nmae'"},
    {"'mm'", "'mile'", "line 1: the unit 'mile'"},
    {"version='1'", "version='2'", "line 1: this cad2bem reads only"},
    {"</surface>", "", "line 16: Opening and ending tag mismatch"},
    {"NAME", "\xFC", "line 2: "},
    {"NAME", "&x;", "line 2: Entity 'x'"},
    {"<cad2bem", "<!DOCTYPE cad2bem [<!ENTITY x SYSTEM 'other.xml'>]><cad2bem", "line 1: entity declarations"},
    {"<cad2bem", "<!DOCTYPE cad2bem [\n<!ENTITY a 'aa'><!ENTITY b '&a;&a;'>]><cad2bem", "line 2: entity declarations"},
    {"<points>", "<a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a><a>", "line 5: the elements are nested"},
};

static void read_data(cb_arena *arena, void *text) {
    read_text(arena, text);
}

static void assert_refused(cb_arena *arena, char *text, const char *message) {
    c2b_error error;
    ck_assert_int_eq(cb_try(arena, read_data, text, &error), C2B_ERROR_INPUT);
    ck_assert_msg(strstr(error.message, message) == error.message + strlen("test.xml: "), "%s", error.message);
}

ARENA_TEST(a_mistake_gets_its_line) {
    assert_refused(arena, changed(arena, mistakes[index].from, mistakes[index].to), mistakes[index].message);
}

ARENA_TEST(lines_are_counted_in_long_files) {
    char *lines = memset(CB_NEW(arena, char, 70001), '\n', 70000);
    assert_refused(arena, changed(arena, "<face", cb_format(arena, "%s<face body='0'", lines)), "line 70002: ");
}

ARENA_TEST(defaults_and_reflowed_text_give_the_same_surface) {
    const cb_face *face = read_text(arena, square)->list.items;
    ck_assert_int_eq(face->bounds, CB_BOUNDS_OUTER_FIRST);
    ASSERT_NEAR(cb_curve_point(face->loops.items[0].plane.items[0].curve, 0.5), ((cb_vec3){0.5, 0.5, 0}), 1e-15);
    const char *reflowed =
        changed(arena, "<!-- a comment\n of two lines -->\n2 0 0\n0 3 0\n", "<![CDATA[2 0 0]]> 0 3 0 ");
    assert_same_surface(read_text(arena, reflowed)->list.items->surface, face->surface);
    ck_assert_int_eq(cb_warning_count(arena), 0);
    read_text(arena, changed(arena, "\n1 0\n", "\n2 0\n"));
    ck_assert_int_eq(cb_warning_count(arena), 1);
}

ARENA_TEST(declared_encodings_are_honoured) {
    const char *latin = changed(arena, "NAME", "\xFC");
    const char *text = cb_format(arena, "\n<?xml version='1.0' encoding='ISO-8859-1'?>%s", latin);
    ck_assert_str_eq(read_text(arena, text)->list.items->name, "\xC3\xBC");
    text = cb_format(arena, "<?xml version='1.0' encoding='UTF-16'?>%s", latin);
    char *wide = CB_NEW(arena, char, 2 * strlen(text));
    for (size_t i = 0; text[i]; i++) wide[2 * i] = text[i];
    ck_assert_str_eq(read_bytes(arena, wide, 2 * strlen(text))->list.items->name, "\xC3\xBC");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_sample_is_the_papers_cylinder_and_a_tube_both_facing_out);
    tcase_add_loop_test(tests, a_round_trip_keeps_every_bit, 0, 8);
    tcase_add_loop_test(tests, a_mistake_gets_its_line, 0, CB_COUNT(mistakes));
    tcase_add_test(tests, lines_are_counted_in_long_files);
    tcase_add_test(tests, defaults_and_reflowed_text_give_the_same_surface);
    tcase_add_test(tests, declared_encodings_are_honoured);
}
