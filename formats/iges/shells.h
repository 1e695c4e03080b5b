// Which way the loops of a file's shells run. The standard goes by the normal of the surface; Parasolid goes by that
// of the face, which a shell may turn against it.
#ifndef CB_IGES_SHELLS_H
#define CB_IGES_SHELLS_H

#include "formats/iges/file.h"

typedef struct cb_iges_shell_face {
    const cb_face *face;
    bool turned;    // by its shell
    bool as_stated; // the direction of its loops is the file's, and tells where the material is
} cb_iges_shell_face;

// Finds the file's habit from the edges that faces share, and makes the loops that depend on it follow the standard.
void cb_iges_direct_shells(cb_arena *scratch, const cb_iges_file *file, const cb_iges_shell_face *faces, int count);

#endif
