// The entities that are one face: 143, 144, 510, a surface on its own, and a plane with holes.
#ifndef CB_IGES_FACES_H
#define CB_IGES_FACES_H

#include "formats/iges/surfaces.h"

// The form of group that ties a bounded plane to its holes.
enum { CB_IGES_SINGLE_PARENT = 9 };

typedef struct cb_iges_face {
    cb_face face;                   // its geometry; no surface if the boundary is one point
    const cb_iges_surface *surface; // what it is cut from
    cb_iges_record rest;            // stands after the entity's own parameters
    bool as_stated;                 // the direction that the file gives its loops tells where the material is
} cb_iges_face;

// Moves it by its own matrix. `reversed` says whether that mirrors it.
cb_iges_face cb_iges_read_face(cb_iges_record record);

#endif
