/* The three parts that a rank can play, and the messages between them. */
#ifndef CONELYAP_SEARCH_ROLES_H
#define CONELYAP_SEARCH_ROLES_H

#include "search/ledger.h"

enum { TAG_ORDER = 1, TAG_REPORT, TAG_JSON };

/* From the scheduler to each rank of a group. While a node runs, only ORDER_CANCEL can come. */
typedef struct {
    enum { ORDER_RUN, ORDER_CANCEL, ORDER_QUIT } kind;
    Node node;
    NodeTerms terms;
    size_t brief_size; /* the JSON text follows */
    double memory_limit;
    bool converge;
} Order;

/* From each rank of a group: once when it is ready, and once after each node. Since each speaks for itself, a rank
 * that fails is heard even while the others wait for it. */
typedef struct {
    Answer answer;
    size_t certificate_size; /* the JSON texts follow */
    size_t findings_size;
    bool interim; /* the node goes on, and the outcome's note says how far it has come */
    Usage usage;
    bool interrupted;
    Error error;
} Report;

/* A lone process runs the nodes itself. */
PetscErrorCode alone_run(Ledger *ledger, MPI_Comm comm);

PetscErrorCode scheduler_run(Ledger *ledger, MPI_Comm comm);

/* `team` holds the ranks of this one's group. */
PetscErrorCode worker_run(const Job *job, const System *system, MPI_Comm comm, MPI_Comm team);

#endif
