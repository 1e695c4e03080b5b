// queries cad2bem|sisl closest|pierce SURFACE QUERIES
// A query is a point and a direction. Prints a line for preparing the surface, and one for each query: the seconds, the
// number of places found, and the distance of the closest one or the sum of the hits' places along the line.
#include "sisl_surface.h"

#include <cad2bem/nurbs.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const double TOLERANCE = 1e-9;

typedef struct answer {
    double seconds;
    int count;
    double value;
} answer;

static answer ask_cad2bem(const c2b_target *target, bool closest, const double query[6]) {
    c2b_places *places = NULL;
    double start = now();
    c2b_status status = closest ? c2b_closest(target, query, 1, &places, NULL)
                                : c2b_pierce(target, query, query + 3, -INFINITY, INFINITY, &places, NULL);
    if (status) exit(1);
    answer found = {0};
    for (const c2b_place *place; (place = c2b_places_at(places, found.count)); found.count++)
        found.value += closest ? place->distance : place->t;
    c2b_places_free(places);
    found.seconds = now() - start;
    return found;
}

static answer ask_sisl(SISLSurf *surface, bool closest, double query[6]) {
    SISLIntcurve **curves = NULL;
    double *places = NULL, start = now();
    int curve_count = 0, status = 0, spans[2] = {0, 0};
    answer found = {0};
    if (closest)
        s1954(surface, query, 3, 0, TOLERANCE, &found.count, &places, &curve_count, &curves, &status);
    else
        s1856(surface, query, query + 3, 3, 0, TOLERANCE, &found.count, &places, &curve_count, &curves, &status);
    found.seconds = now() - start;
    if (status < 0) return (answer){found.seconds, -1, 0};
    if (closest && found.count > 1) found.count = 1; // all are equally near
    for (ptrdiff_t i = 0; i < found.count; i++) {
        double point[3], normal[3], square = 0, along = 0, speed = 0;
        s1421(surface, 0, places + 2 * i, &spans[0], &spans[1], point, normal, &status);
        for (int k = 0; k < 3; k++) {
            square += (point[k] - query[k]) * (point[k] - query[k]);
            along += (point[k] - query[k]) * query[3 + k];
            speed += query[3 + k] * query[3 + k];
        }
        found.value += closest ? sqrt(square) : along / speed;
    }
    free(places);
    if (curves) freeIntcrvlist(curves, curve_count);
    return found;
}

static c2b_target *target_of(const plain_surface *given) {
    c2b_basis bases[2];
    for (int axis = 0; axis < 2; axis++)
        bases[axis] = (c2b_basis){given->degrees[axis], given->counts[axis], given->knots[axis]};
    c2b_surface *surface = NULL;
    c2b_target *target = NULL;
    if (c2b_surface_new(bases, given->points[0], given->weights, &surface, NULL) ||
        c2b_target_of_surface(surface, &target, NULL))
        exit(1);
    c2b_surface_free(surface);
    return target;
}

int main(int argc, char **argv) {
    static plain_surface given;
    FILE *queries = argc == 5 ? fopen(argv[4], "r") : NULL;
    if (!queries || !read_surface(fopen(argv[3], "r"), &given)) return 1;
    bool ours = !strcmp(argv[1], "cad2bem"), closest = !strcmp(argv[2], "closest");
    double start = now();
    c2b_target *target = ours ? target_of(&given) : NULL;
    SISLSurf *surface = ours ? NULL : sisl_surface(&given);
    printf("%.9f 0 0\n", now() - start);
    for (double query[6]; read_numbers(queries, query, 6);) {
        answer found = ours ? ask_cad2bem(target, closest, query) : ask_sisl(surface, closest, query);
        printf("%.9f %d %.12f\n", found.seconds, found.count, found.value);
    }
    return 0;
}
