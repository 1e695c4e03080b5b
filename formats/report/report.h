// A web page that shows a model and what was found in it. It is one file, and loads nothing.
#ifndef CB_REPORT_H
#define CB_REPORT_H

#include "formats/writer.h"
#include "trim/audit.h"

typedef struct cb_report {
    const cb_audit *audit; // closed
    // Those of a conversion, or NULL.
    const c2b_result_summary *result;
    const cb_patches *patches;
    // The conversion's, or for a check one that only shows the faces. It may be NULL.
    const c2b_mesh *mesh;
} cb_report;

// The page also lists the warnings of the arena's tree.
void cb_write_report(cb_arena *arena, const cb_report *report, FILE *stream);

#endif
