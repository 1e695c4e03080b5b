#include "support/known_shape.h"

#include "support/pipeline.h"

#include <check.h>
#include <math.h>

void assert_measures(cb_arena *arena, const char *text, known_shape expected) {
    // The patches may stray by 1e-4 of the diagonal, which is some 1e-3 of a small radius.
    const double slack = 1e-3;
    converted got = try_to_convert_text(arena, text, NULL);
    ck_assert_msg(got.status == C2B_OK, "%s: %s", expected.name, got.message);
    ck_assert_msg(fabs(got.summary.area - expected.area) <= slack * expected.area &&
                      fabs(got.summary.volume - expected.volume) <= slack * expected.volume &&
                      got.summary.closed == (expected.volume > 0),
                  "%s: area %.8g and volume %.8g, instead of %.8g and %.8g", expected.name, got.summary.area,
                  got.summary.volume, expected.area, expected.volume);
}
