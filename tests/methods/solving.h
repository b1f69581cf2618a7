/* Runs nodes and whole searches inside a test's own process. */
#ifndef CONELYAP_TESTS_METHODS_SOLVING_H
#define CONELYAP_TESTS_METHODS_SOLVING_H

#include "support/testing.h"

#include <slepcsys.h>

#include "conelyap/conelyap.h"
#include "methods/estimate.h"
#include "methods/methods.h"
#include "methods/node.h"
#include "proof/result.h"

static inline int start_solver(void **state)
{
    (void)state;
    setenv("OMPI_MCA_pml", "ob1", 0);
    return SlepcInitializeNoArguments();
}

static inline int stop_solver(void **state)
{
    (void)state;
    return SlepcFinalize();
}

static inline Group group_of_one(const System *system)
{
    return (Group){.comm = PETSC_COMM_SELF, .system = system, .memory_limit = 1e9};
}

/* The caller owns the certificate. */
static inline Outcome outcome_of(const System *system, Node node)
{
    const Group group = group_of_one(system);
    Outcome outcome;
    assert_true(node_applies(&node, system));
    assert_int_equal(node_run(&node, &group, &outcome), 0);
    assert_int_equal(outcome.status == NODE_PROVED, outcome.certificate != NULL);
    return outcome;
}

static inline NodeStatus status_of(const char *text, Node node)
{
    System *system = test_system(text);
    const Outcome outcome = outcome_of(system, node);
    json_decref(outcome.certificate);
    system_destroy(system);
    return outcome.status;
}

/* A whole search, with one or two options; the second may be NULL. */
static inline conelyap_verdict verdict_of(const char *text, const char *option, const char *other)
{
    conelyap_system *system;
    conelyap_verdict verdict = CONELYAP_UNKNOWN;
    conelyap_error error;
    if (conelyap_system_parse(&system, text, &error) ||
        conelyap_solve(&verdict, NULL, MPI_COMM_SELF, system, (const char *[]){option, other, NULL}, &error))
        fail_msg("%s\n%s", error.message, text);
    conelyap_system_destroy(system);
    return verdict;
}

#endif
