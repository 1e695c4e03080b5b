#include "formats/iges/shells.h"

#include "formats/geometry/trims.h"

// Seen from outside, an edge is run once each way. So between a turned face and a plain one, the standard has it run
// the same way twice.
static bool follows_faces(cb_arena *scratch, const cb_iges_file *file, const cb_iges_shell_face *faces, int count) {
    // For each edge, the sum of its directions in plain faces, and in turned ones.
    int(*ways)[2] = cb_alloc(scratch, (size_t)file->edge_count + 1, sizeof *ways);
    for (int i = 0; i < count; i++)
        for (int loop = 0; loop < faces[i].face->loops.count; loop++) {
            cb_trims trims = faces[i].face->loops.items[loop].space;
            for (int k = 0; k < trims.count; k++)
                ways[trims.items[k].edge][faces[i].turned] += trims.items[k].reversed ? -1 : 1;
        }
    double agreement = 0;
    for (int edge = 1; edge <= file->edge_count; edge++) agreement += (double)ways[edge][0] * ways[edge][1];
    return agreement < 0;
}

void cb_iges_direct_shells(cb_arena *scratch, const cb_iges_file *file, const cb_iges_shell_face *faces, int count) {
    if (!follows_faces(scratch, file, faces, count)) return;
    for (int i = 0; i < count; i++)
        for (int loop = 0; faces[i].turned && faces[i].as_stated && loop < faces[i].face->loops.count; loop++) {
            cb_reverse_trims(faces[i].face->loops.items[loop].space);
            cb_reverse_trims(faces[i].face->loops.items[loop].plane);
        }
}
