/* The partition that a proof by trees makes of the faces, for pictures. */
#ifndef CONELYAP_REPORT_CELLS_H
#define CONELYAP_REPORT_CELLS_H

#include "proof/result.h"
#include "proof/tree.h"

typedef struct {
    slong mode;           /* whose decrease the cell proves, or -1 for the positivity of V */
    slong vertex_count;   /* the dimension of its face */
    const double *points; /* vertex_count directions of n entries each, of no particular length */
    StepKind reason;      /* why the cell closes */
} LeafCell;

/* Visits every leaf of the trees of the lowest-degree part. Returns false, having visited nothing, when the result
 * has no such trees. */
bool cells_visit(const Result *result, void (*visit)(const LeafCell *cell, void *data), void *data);

#endif
