// Meshes the models that are named on the command line, and goes through the triangles in memory.
#include <cad2bem/cad2bem.h>
#include <stdio.h>

// By the divergence theorem.
static double volume_of(const c2b_mesh *mesh) {
    double sum = 0;
    for (int i = 0; i < mesh->element_count; i++) {
        const int *nodes = mesh->elements + i * mesh->nodes_per_element;
        const double *a = mesh->nodes + 3 * nodes[0], *b = mesh->nodes + 3 * nodes[1], *c = mesh->nodes + 3 * nodes[2];
        sum += (a[2] + b[2] + c[2]) * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    }
    return sum / 6;
}

int main(int argc, char **argv) {
    c2b_options *options = c2b_options_new();
    if (!options) return 1;
    c2b_model *model = NULL;
    c2b_result *result = NULL;
    c2b_error error;
    bool failed = c2b_options_set(options, "elements", "tri", &error) ||
                  c2b_model_read((const char *const *)argv + 1, argc - 1, options, &model, &error) ||
                  c2b_convert(model, options, &result, &error);
    if (failed) {
        fprintf(stderr, "%s\n", error.message);
    } else {
        const c2b_mesh *mesh = c2b_result_mesh(result);
        printf("%d triangles enclose %g %s^3\n", mesh->element_count, volume_of(mesh),
               c2b_model_summarise(model)->unit);
    }
    c2b_result_free(result);
    c2b_model_free(model);
    c2b_options_free(options);
    return failed;
}
