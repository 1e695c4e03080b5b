// From a quilt to the corners, sides, strips and subsurfaces of a layout.
#ifndef CB_ASSEMBLE_H
#define CB_ASSEMBLE_H

#include "layout/layout.h"
#include "layout/quilt.h"

// The layout refers to the quilt's model, sheets and curves.
cb_layout cb_assemble(cb_arena *arena, const cb_quilt *quilt);

#endif
