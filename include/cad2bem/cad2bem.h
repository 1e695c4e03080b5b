// From CAD files to the patches and meshes of a boundary-element solver: read a model, convert it, write the result.
//
// Nothing here prints, exits or keeps global state. Several threads may share options or a model that none of them
// changes. Structs are handed out by pointer and last as long as their handle. Later versions only add: calls, options,
// values of enums, and fields at the end of a struct. Every index counts from 0.
#ifndef CAD2BEM_H
#define CAD2BEM_H

#include <cad2bem/status.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

// Of these headers. The minor version rises with each addition.
#define C2B_VERSION_MAJOR 1
#define C2B_VERSION_MINOR 0
#define C2B_VERSION_PATCH 0

// Of the library, as "MAJOR.MINOR.PATCH".
C2B_API const char *c2b_version(void);

typedef struct c2b_format {
    const char *name, *title; // as the option "format" takes it, and as people call it
    const char *suffix, *content;
    bool read, written;
} c2b_format;

// Like all calls that take an index, it returns NULL past the end. A suffix alone chooses the first format that has it.
C2B_API const c2b_format *c2b_format_at(int index);

// Options. A call that takes them as const accepts NULL for the defaults.

typedef struct c2b_options c2b_options;

// NULL without memory.
C2B_API c2b_options *c2b_options_new(void);
// Name and value as on the command line, without the dashes: ("tol", "0.01"). A switch takes NULL, "true" or "false".
// Those that the command lets you repeat, such as "output" and "move", add up; any other keeps its last value.
C2B_API c2b_status c2b_options_set(c2b_options *options, const char *name, const char *value, c2b_error *error);
// Called on the caller's thread as each stage begins, and after each file is written. If it returns false, the call
// ends with C2B_ERROR_CANCELLED. `stage` lasts for ever.
typedef bool c2b_progress_function(const char *stage, void *data);
C2B_API void c2b_options_set_progress(c2b_options *options, c2b_progress_function *progress, void *data);
// Accepts NULL, as do the other calls that free.
C2B_API void c2b_options_free(c2b_options *options);

// A model: the faces of one or more files, in one unit of length.

typedef struct c2b_model c2b_model;

typedef struct c2b_model_summary {
    const char *unit; // of every length that belongs to the model or its results, such as "mm"
    double metres;    // in one such unit
    int files, bodies, faces;
} c2b_model_summary;

typedef struct c2b_file {
    const char *path, *format, *unit; // the format is a name of c2b_format; the unit is the one that the file states
    const char *exporter;             // NULL if the file names none
    int bodies;                       // solids, shells and groups that the file tells apart
    int faces, unreadable_faces;
} c2b_file;

typedef struct c2b_body {
    const char *name, *file; // the name may be NULL
    int faces;
    bool solid; // the file says that it is closed
} c2b_body;

typedef struct c2b_entity_count {
    const char *kind;
    int read, skipped;
} c2b_entity_count;

// Formats are recognised by content. If the options name outputs, it first checks that they can be written.
C2B_API c2b_status c2b_model_read(const char *const *paths, int count, const c2b_options *options, c2b_model **model,
                                  c2b_error *error);
// The bytes of a file, which are not kept. `name` stands for its path in messages.
C2B_API c2b_status c2b_model_read_memory(const void *bytes, size_t size, const char *name, const c2b_options *options,
                                         c2b_model **model, c2b_error *error);
// Results of the model stay valid.
C2B_API void c2b_model_free(c2b_model *model);

C2B_API const c2b_model_summary *c2b_model_summarise(const c2b_model *model);
// The box of the trimmed faces.
C2B_API c2b_status c2b_model_box(const c2b_model *model, double low[3], double high[3], c2b_error *error);
C2B_API const c2b_file *c2b_model_file(const c2b_model *model, int index);
C2B_API const c2b_body *c2b_model_body(const c2b_model *model, int index);
C2B_API const c2b_entity_count *c2b_model_entity_count(const c2b_model *model, int file, int index);
C2B_API const char *c2b_model_warning(const c2b_model *model, int index);
// Why a face, or a whole part, could not be read. Such a model converts only with the option "partial".
C2B_API const char *c2b_model_unreadable_face(const c2b_model *model, int index);

// A result: watertight, conforming, outward patches, or such a mesh, or both.

typedef struct c2b_result c2b_result;

// The worst value of some kind in a mesh. This struct will not grow.
typedef struct c2b_element_figure {
    double value;
    int element;
    double at[3];
} c2b_element_figure;

// Area, volume and deviation are those of the patches, or of the mesh if there are none.
typedef struct c2b_result_summary {
    int faces, faces_left_out;
    int patches, spans; // spans: the Bezier patches of which the patches consist
    int groups, shells, closed_shells;
    bool closed;
    double area, volume; // the volume is that of the closed shells
    double tolerance;
    double deviation, deviation_at[3];   // the greatest distance from the CAD faces that was measured
    double widest_gap, widest_gap_at[3]; // of those that were closed
    int free_edges, three_faced_edges;
    double free_length, free_edge_at[3]; // the length of all free edges, and the middle of the longest
    // Zero without a mesh: the sine of the worst angle, and the distance of an element from the CAD surface.
    c2b_element_figure least_quality, farthest_element;
} c2b_result_summary;

// Of the whole body, also if "symmetry" keeps only a part.
typedef struct c2b_hydrostatics {
    double volume, wetted_area, waterplane_area;
    double buoyancy_centre[3]; // with the waterline at z = 0
} c2b_hydrostatics;

// How often one kind of fault in the model was mended.
typedef struct c2b_repair {
    const char *key, *description;
    int count;
} c2b_repair;

typedef struct c2b_timing {
    const char *stage;
    double seconds;
} c2b_timing;

// A NURBS surface on the unit square, with Su x Sv outward. Its sides are u = 0, u = 1, v = 0 and v = 1, in this order.
typedef struct c2b_patch {
    int degree[2], count[2]; // in u and v
    const double *knots[2];  // count + degree + 1 of each
    const double *points;    // wx, wy, wz and w of each control point; u runs fastest
    int group;
    int neighbour[4], neighbour_side[4]; // by side; -1 at a free side
    bool opposed[4];                     // the neighbour's parameter runs the other way along the side
} c2b_patch;

typedef struct c2b_mesh {
    int node_count, element_count, nodes_per_element;
    int corner_count, order;
    const double *nodes; // x, y and z of each node
    const int *elements; // the nodes of each element in Gmsh's order: first the corners, counter-clockwise from outside
    const int *groups;   // of each element
    const int *faces;    // of each element, among those that were converted; a lid comes after them
} c2b_mesh;

// It makes a mesh if an "output" needs one or the option "elements" is set. It makes patches if an "output" needs them,
// the option "patches" is set, or it makes no mesh. The model must have been read in the unit that the options ask for.
C2B_API c2b_status c2b_convert(const c2b_model *model, const c2b_options *options, c2b_result **result,
                               c2b_error *error);
// Writes every "output" of the options and their "report", or none.
C2B_API c2b_status c2b_result_write(c2b_result *result, const c2b_options *options, c2b_error *error);
C2B_API void c2b_result_free(c2b_result *result);

C2B_API const c2b_result_summary *c2b_result_summarise(const c2b_result *result);
// NULL if none was made.
C2B_API const c2b_mesh *c2b_result_mesh(const c2b_result *result);
// NULL without the option "waterline".
C2B_API const c2b_hydrostatics *c2b_result_hydrostatics(const c2b_result *result);
C2B_API const c2b_patch *c2b_result_patch(const c2b_result *result, int index);
// The name of a group.
C2B_API const char *c2b_result_group(const c2b_result *result, int index);
C2B_API const c2b_repair *c2b_result_repair(const c2b_result *result, int index);
// What a format decided, such as the unit, and what its solver must be told.
C2B_API const char *c2b_result_note(const c2b_result *result, int index);
// The files of the last c2b_result_write, with those that a format adds.
C2B_API const char *c2b_result_output(const c2b_result *result, int index);
// The model's warnings and the time of its reading are among these.
C2B_API const char *c2b_result_warning(const c2b_result *result, int index);
C2B_API const c2b_timing *c2b_result_timing(const c2b_result *result, int index);

#ifdef __cplusplus
}
#endif

#endif
