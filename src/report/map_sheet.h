/* The cells of a map, ready to be counted and drawn. */
#ifndef CONELYAP_REPORT_MAP_SHEET_H
#define CONELYAP_REPORT_MAP_SHEET_H

#include "model/family.h"
#include "proof/result.h"

typedef enum { SHADE_GLOBAL, SHADE_LOCAL, SHADE_UNSTABLE, SHADE_UNKNOWN, SHADE_COUNT } Shade;

typedef struct {
    ParameterBox box;
    double low[FAMILY_MOST_PARAMETERS]; /* as parts of each range */
    double high[FAMILY_MOST_PARAMETERS];
    Shade shade;
} Patch;

/* With one parameter, the patches are in rising order, and each is a longest run of cells of one shade. */
typedef struct {
    const Result *result;
    const Family *family;
    size_t count;
    Patch *patches;
    double shares[SHADE_COUNT];
    size_t cells[SHADE_COUNT];
} Sheet;

void sheet_init(Sheet *sheet, const Result *result, const Family *family);
void sheet_clear(Sheet *sheet);

/* "stable", or "globally stable" and "locally stable" on a sheet that has the latter. */
const char *sheet_name(const Sheet *sheet, Shade shade);

#endif
