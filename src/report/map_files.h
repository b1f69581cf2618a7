/* `report` for a map or a rate. */
#ifndef CONELYAP_REPORT_MAP_FILES_H
#define CONELYAP_REPORT_MAP_FILES_H

#include "proof/result.h"

/* Checks the result, and writes it by rename, in the format that the path's ending names. `origin` names the result in
 * messages. */
bool study_report(const char *path, const Result *result, const char *origin, Error *error);

#endif
