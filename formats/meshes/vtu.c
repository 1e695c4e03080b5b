// VTK's XML file for an unstructured grid, with arrays packed by zlib and spelled in base64.
#include "base/parallel.h"
#include "formats/meshes/elements.h"
#include "formats/wireframe.h"
#include "mesh/lattice.h"

#include <stdint.h>
#include <string.h>
#include <zlib.h>

// meshio needs a multiple of each item's size.
enum { BLOCK_SIZE = 1 << 18 };

static void print_base64(cb_printer *out, const unsigned char *bytes, size_t size) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < size; i += 3) {
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; k++) bits = bits << 8 | (i + k < size ? bytes[i + k] : 0U);
        char text[] = "====";
        for (size_t k = 0; k < 4 && i + k <= size; k++) text[k] = digits[bits >> (18 - 6 * k) & 63];
        cb_print_text(out, text);
    }
}

typedef struct packing {
    const unsigned char *bytes;
    size_t size, room;     // the room is that of each packed block
    unsigned char *packed; // block after block
    uint64_t *sizes;       // of the packed blocks
} packing;

static void pack_block(cb_arena *arena, int block, void *data) {
    const packing *job = data;
    size_t start = (size_t)block * BLOCK_SIZE, left = job->size - start;
    uLongf size = job->room;
    if (compress2(job->packed + (size_t)block * job->room, &size, job->bytes + start,
                  left < BLOCK_SIZE ? left : BLOCK_SIZE, Z_BEST_SPEED) != Z_OK)
        cb_fail(arena, C2B_ERROR_MEMORY, "out of memory");
    job->sizes[block] = size;
}

// The header and the joined blocks are spelled apart, each with its own padding.
static void print_array(cb_arena *arena, cb_printer *out, const char *attributes, const void *items, size_t size) {
    enum { LEADING = 3 };
    cb_arena *scratch = cb_arena_child(arena);
    size_t blocks = (size + BLOCK_SIZE - 1) / BLOCK_SIZE, room = compressBound(size < BLOCK_SIZE ? size : BLOCK_SIZE);
    uint64_t *header = CB_NEW(scratch, uint64_t, LEADING + blocks);
    memcpy(header, (uint64_t[LEADING]){blocks, BLOCK_SIZE, size % BLOCK_SIZE}, LEADING * sizeof *header);
    packing job = {items, size, room, cb_alloc(scratch, blocks, room), header + LEADING};
    cb_parallel(scratch, (int)blocks, pack_block, &job);
    size_t joined = 0;
    for (size_t i = 0; i < blocks; joined += job.sizes[i++])
        memmove(job.packed + joined, job.packed + i * room, job.sizes[i]);
    cb_print_format(out, "<DataArray %s format=\"binary\">", attributes);
    print_base64(out, (const unsigned char *)header, (LEADING + blocks) * sizeof *header);
    print_base64(out, job.packed, joined);
    cb_print_text(out, "</DataArray>\n");
    cb_arena_free(scratch);
}

// Unlike Gmsh, VTK runs along each edge of a Lagrange quadrilateral by rising parameter, and through the rest by rows.
static int place_in_quadrilateral(cb_lattice_point at, int order) {
    int inner = order - 1;
    bool i_at_end = at.i % order == 0, j_at_end = at.j % order == 0;
    if (i_at_end && j_at_end) return at.j ? (at.i ? 2 : 3) : (at.i ? 1 : 0);
    if (j_at_end) return 4 + (at.j ? 2 : 0) * inner + at.i - 1;
    if (i_at_end) return 4 + (at.i ? 1 : 3) * inner + at.j - 1;
    return 4 + (4 + at.j - 1) * inner + at.i - 1;
}

static void print_cell_arrays(cb_arena *arena, cb_printer *out, const int32_t *nodes, const int64_t *ends,
                              const uint8_t *types, size_t count) {
    cb_print_text(out, "<Cells>\n");
    print_array(arena, out, "type=\"Int32\" Name=\"connectivity\"", nodes,
                (count ? (size_t)ends[count - 1] : 0) * sizeof *nodes);
    print_array(arena, out, "type=\"Int64\" Name=\"offsets\"", ends, count * sizeof *ends);
    print_array(arena, out, "type=\"UInt8\" Name=\"types\"", types, count);
    cb_print_text(out, "</Cells>\n");
}

static void print_cells(cb_arena *arena, cb_printer *out, const c2b_mesh *mesh) {
    static const uint8_t kinds[2][3] = {{5, 22, 69}, {9, 28, 70}}; // linear, quadratic and Lagrange
    size_t count = (size_t)mesh->element_count, width = (size_t)mesh->nodes_per_element;
    const cb_lattice_point *lattice = cb_element_lattice(arena, mesh->corner_count, mesh->order);
    int32_t *nodes = CB_NEW(arena, int32_t, count * width);
    for (size_t k = 0; k < width; k++) {
        size_t place = mesh->corner_count == 4 ? (size_t)place_in_quadrilateral(lattice[k], mesh->order) : k;
        for (size_t i = 0; i < count; i++) nodes[i * width + place] = mesh->elements[i * width + k];
    }
    int64_t *ends = CB_NEW(arena, int64_t, count);
    for (size_t i = 0; i < count; i++) ends[i] = (int64_t)((i + 1) * width);
    uint8_t *types = CB_NEW(arena, uint8_t, count);
    memset(types, kinds[mesh->corner_count == 4][cb_min_int(mesh->order, 3) - 1], count);
    print_cell_arrays(arena, out, nodes, ends, types, count);
}

static void print_fields(cb_arena *arena, cb_printer *out, const cb_conversion *conversion) {
    const c2b_mesh *mesh = conversion->mesh;
    size_t count = (size_t)mesh->element_count;
    int32_t *groups = CB_NEW(arena, int32_t, 2 * count), *faces = groups + count;
    double *qualities = CB_NEW(arena, double, count);
    for (int i = 0; i < mesh->element_count; i++) {
        groups[i] = mesh->groups[i] + 1;
        faces[i] = mesh->faces[i] + 1;
        qualities[i] = cb_element_quality(mesh, i);
    }
    cb_print_text(out, "<CellData Scalars=\"group\">\n");
    print_array(arena, out, "type=\"Int32\" Name=\"group\"", groups, count * sizeof *groups);
    print_array(arena, out, "type=\"Int32\" Name=\"face\"", faces, count * sizeof *faces);
    print_array(arena, out, "type=\"Float64\" Name=\"quality\"", qualities, count * sizeof(double));
    print_array(arena, out, "type=\"Float64\" Name=\"deviation\"", conversion->deviations, count * sizeof(double));
    cb_print_text(out, "</CellData>\n");
}

static void print_start(cb_arena *arena, cb_printer *out, const void *nodes, int node_count, int cell_count) {
    cb_print_format(out,
                    "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" "
                    "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n"
                    "<UnstructuredGrid>\n<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
                    __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? "BigEndian" : "LittleEndian", node_count, cell_count);
    print_array(arena, out, "type=\"Float64\" NumberOfComponents=\"3\"", nodes,
                3 * (size_t)node_count * sizeof(double));
    cb_print_text(out, "</Points>\n");
}

static const char ENDING[] = "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";

void cb_write_vtu(cb_arena *arena, const cb_conversion *conversion, const cb_sink *sink) {
    const c2b_mesh *mesh = conversion->mesh;
    print_start(arena, sink->out, mesh->nodes, mesh->node_count, mesh->element_count);
    print_cells(arena, sink->out, mesh);
    print_fields(arena, sink->out, conversion);
    cb_print_text(sink->out, ENDING);
}

typedef struct drawing {
    CB_LIST(cb_vec3) points;
    CB_LIST(int32_t) nodes, wires;
    CB_LIST(int64_t) ends;
    CB_LIST(uint8_t) types;
} drawing;

// A line from the point before, or else a vertex.
static void draw_to(cb_arena *arena, drawing *self, cb_vec3 point, bool line, int wire) {
    enum { VERTEX = 1, LINE = 3 };
    if (line) CB_PUSH(arena, self->nodes, self->points.count - 1);
    CB_PUSH(arena, self->nodes, self->points.count);
    CB_PUSH(arena, self->points, point);
    CB_PUSH(arena, self->ends, self->nodes.count);
    CB_PUSH(arena, self->types, line ? LINE : VERTEX);
    CB_PUSH(arena, self->wires, wire);
}

// A chord over the step h strays by h^2 / 8 times the second derivative.
static void draw_curve(cb_arena *arena, drawing *self, const cb_curve *curve, double tolerance, int wire) {
    enum { SAMPLES = 8 };
    cb_doubles breaks = cb_basis_breaks(arena, &curve->basis);
    CB_PUSH(arena, self->points, cb_curve_point(curve, breaks.items[0]));
    for (const double *span = breaks.items; span + 1 < breaks.items + breaks.count; span++) {
        double bend = 0;
        for (int i = 0; i < SAMPLES; i++)
            bend = cb_max(bend,
                          cb_length(cb_curve_evaluate(curve, cb_mix(span[0], span[1], (i + 0.5) / SAMPLES), 2).second));
        int steps = 1 + (int)((span[1] - span[0]) * sqrt(bend / (4 * tolerance)));
        for (int i = 1; i <= steps; i++)
            draw_to(arena, self, cb_curve_point(curve, cb_mix(span[0], span[1], (double)i / steps)), true, wire);
    }
}

void cb_write_vtu_wireframe(cb_arena *arena, const cb_wireframe *wireframe, const cb_sink *sink) {
    static const char *const fields[] = {"contact", "kind", "first_face", "second_face"};
    drawing self = {0};
    const cb_wire *wires = wireframe->wires.items;
    for (int i = 0; i < wireframe->wires.count; i++)
        if (wires[i].curve)
            draw_curve(arena, &self, wires[i].curve, wireframe->tolerances.fit, i);
        else
            draw_to(arena, &self, wires[i].point, false, i);
    size_t count = (size_t)self.types.count;
    print_start(arena, sink->out, self.points.items, self.points.count, self.types.count);
    print_cell_arrays(arena, sink->out, self.nodes.items, self.ends.items, self.types.items, count);
    cb_print_text(sink->out, "<CellData Scalars=\"contact\">\n");
    int32_t *values = CB_NEW(arena, int32_t, count);
    for (int field = 0; field < CB_COUNT(fields); field++) {
        for (size_t i = 0; i < count; i++) {
            const cb_wire *wire = &wires[self.wires.items[i]];
            values[i] = (int32_t[]){self.wires.items[i] + 1, wire->kind, wire->faces[0], wire->faces[1]}[field];
        }
        print_array(arena, sink->out, cb_format(arena, "type=\"Int32\" Name=\"%s\"", fields[field]), values,
                    count * sizeof *values);
    }
    cb_print_text(sink->out, "</CellData>\n");
    cb_print_text(sink->out, ENDING);
}
