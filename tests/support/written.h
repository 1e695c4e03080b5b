// Reads what the writers wrote, by the rules of the solvers' own readers. A breach of a rule fails the test.
#ifndef TEST_WRITTEN_H
#define TEST_WRITTEN_H

#include "nurbs/surface.h"

typedef struct written_figures {
    double area, volume; // the volume is signed
    int free_sides, groups;
} written_figures;

typedef struct written_patches {
    CB_LIST(const cb_surface *) surfaces;
    written_figures figures;
} written_patches;

// Each side must be in one interface or one boundary, and each patch in one subdomain. The sides of an interface must
// have the same knots and control points, and their patches the same orientation.
written_patches read_geopdes(cb_arena *arena, const char *content);
// As GeoPDEs, with single spans, the blank after line 5 and Bembel's rules on shared corners.
written_patches read_bembel(cb_arena *arena, const char *text);

#endif
