/* The words that options, results and checkpoints use. Each list follows its enum and ends with NULL. */
#ifndef CONELYAP_SEARCH_NAMES_H
#define CONELYAP_SEARCH_NAMES_H

extern const char *const names_of_methods[];
extern const char *const names_of_solvers[];
extern const char *const names_of_goals[];
extern const char *const names_of_partitions[]; /* by Node.uniform */
extern const char *const names_of_statuses[];   /* NodeStatus */
extern const char *const names_of_trends[];

#endif
