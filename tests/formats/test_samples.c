// The IGES and STEP samples have the area and volume of the shapes that they stand for.
#include "support/cad_text.h"
#include "support/harness.h"
#include "support/known_shape.h"

#define PI CB_PI

// Figures without a formula were measured by Open CASCADE 7.6.
static const known_shape samples[] = {
    {"bracket.igs", NULL, 13792 + 574 * PI, 44800 + 632 * PI},
    {"cube.igs", NULL, 600, 1000},
    {"cylinder.igs", NULL, 800 * PI, 3000 * PI},
    {"horn.igs", NULL, 13824.562, 0},
    {"sphere.igs", NULL, 4 * PI, 4 * PI / 3},
    {"wigley.igs", NULL, 1487.9592, 0},
    {"assembly.stp", NULL, 18268.137, 58849.131},
    {"capsule.stp", NULL, 8 * PI, 10 * PI / 3},
    {"cone.stp", NULL, 600 * PI, 1500 * PI},
    {"flange.stp", NULL, 22585.139, 74701.254},
    {"hollow-ball.stp", NULL, 2500 * PI, 18500 * PI / 3},
    {"torus.stp", NULL, 960 * PI *PI, 3840 * PI *PI},
};

ARENA_TEST(the_sample_has_its_area_and_volume) {
    assert_measures(arena, sample_text(arena, samples[index].name), samples[index]);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_sample_has_its_area_and_volume, 0, CB_COUNT(samples));
}
