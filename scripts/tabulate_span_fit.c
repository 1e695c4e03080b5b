// A step of the build: writes the source file that defines cb_the_span_fit to the path that it is given.
#include "intersect/span_fit.h"
#include "nurbs/least_squares.h"

#include <stdio.h>

static void tabulate(cb_arena *arena, void *data) {
    cb_span_fit *fit = data;
    // Each column of the identity is one sample by itself.
    for (int i = 0; i < CB_SPAN_SAMPLES; i++) {
        fit->shares[i] = (1 - cos(CB_PI * i / (CB_SPAN_SAMPLES - 1))) / 2;
        fit->misfit[i][i] = 1;
    }
    cb_basis basis = cb_basis_even(arena, CB_SPAN_DEGREE, CB_SPAN_DEGREE + 1);
    const cb_fitter *fitter = cb_fitter_new(arena, &basis, fit->shares, CB_SPAN_SAMPLES, true);
    cb_fitter_solve(arena, fitter, (const double *)fit->misfit, CB_SPAN_SAMPLES, (double *)fit->net);
    for (int i = 0; i < CB_SPAN_SAMPLES; i++) {
        double values[3][CB_MAX_ORDER];
        cb_basis_values(&basis, CB_SPAN_DEGREE, fit->shares[i], 0, values);
        for (int j = 0; j <= CB_SPAN_DEGREE; j++)
            for (int k = 0; k < CB_SPAN_SAMPLES; k++) fit->misfit[i][k] -= values[0][j] * fit->net[j][k];
    }
}

static void print_row(FILE *file, const double *row) {
    for (int i = 0; i < CB_SPAN_SAMPLES; i++) (void)fprintf(file, "%s%a", i ? ", " : "{", row[i]);
    (void)fputs("},\n", file);
}

static bool write_source(const char *path, const cb_span_fit *fit) {
    FILE *file = fopen(path, "w");
    if (!file) return false;
    (void)fputs("#include \"intersect/span_fit.h\"\n\nconst cb_span_fit cb_the_span_fit = {\n", file);
    print_row(file, fit->shares);
    (void)fputs("{\n", file);
    for (int j = 0; j <= CB_SPAN_DEGREE; j++) print_row(file, fit->net[j]);
    (void)fputs("},\n{\n", file);
    for (int i = 0; i < CB_SPAN_SAMPLES; i++) print_row(file, fit->misfit[i]);
    (void)fputs("}};\n", file);
    bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

int main(int argc, char **argv) {
    cb_span_fit fit = {0};
    c2b_error error = {.message = "the table cannot be written"};
    cb_arena *arena = cb_arena_new();
    bool done = argc == 2 && arena && !cb_try(arena, tabulate, &fit, &error) && write_source(argv[1], &fit);
    cb_arena_free(arena);
    if (!done) (void)fprintf(stderr, "%s\n", error.message);
    return !done;
}
