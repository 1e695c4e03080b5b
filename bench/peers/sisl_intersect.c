// sisl_intersect SURFACES TOLERANCE
// Finds the intersection of two surfaces and fits its curves, in space and on both. Prints the seconds that took, the
// length of the curves and the number of isolated points.
#include "sisl_surface.h"

#include <stdlib.h>

int main(int argc, char **argv) {
    enum { ALL_THREE_CURVES = 2 };
    static plain_surface given[2];
    FILE *file = argc == 3 ? fopen(argv[1], "r") : NULL;
    if (!read_surface(file, &given[0]) || !read_surface(file, &given[1])) return 1;
    SISLSurf *first = sisl_surface(&given[0]), *second = sisl_surface(&given[1]);
    SISLIntcurve **branches = NULL;
    double tolerance = strtod(argv[2], NULL), *places[2], length = 0;
    int points = 0, count = 0, status = 0;

    double start = now();
    s1859(first, second, 0, tolerance, &points, &places[0], &places[1], &count, &branches, &status);
    if (status < 0) return 1;
    for (int i = 0; i < count; i++) {
        s1310(first, second, branches[i], tolerance, 0, ALL_THREE_CURVES, 0, &status);
        if (status < 0) return 1;
    }
    double seconds = now() - start;

    for (int i = 0; i < count; i++) {
        double part = 0;
        if (branches[i]->pgeom) s1240(branches[i]->pgeom, tolerance, &part, &status);
        length += part;
    }
    return printf("%.9f %.9f %d\n", seconds, length, points) < 0;
}
