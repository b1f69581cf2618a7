#include "parallel/phases.h"

#include <petscsf.h>
#include <petsctime.h>
#include <slepceps.h>
#include <stdbool.h>

static const struct {
    const char *name;
    const char *event;
} labels[PHASE_COUNT] = {
    {"assembly", "Assembly"}, {"factorisation", "Factorisation"}, {"steps", "Steps"},       {"trees", "Trees"},
    {"rays", "Rays"},         {"rounding", "Rounding"},           {"checking", "Checking"}, {"waiting", "Waiting"},
};

static PetscLogEvent events[PHASE_COUNT];
static bool registered;
static PetscLogDouble started[PHASE_COUNT];
static double spent[PHASE_COUNT];

/* A caller of the library may start PETSc again, which forgets its events. */
static PetscErrorCode forget_events(void)
{
    registered = false;
    return 0;
}

PetscErrorCode phases_register(void)
{
    PetscErrorCode (*const registrars[])(void) = {
        ISInitializePackage, PetscSFInitializePackage, VecInitializePackage, MatInitializePackage,
        PCInitializePackage, KSPInitializePackage,     STInitializePackage,  BVInitializePackage,
        DSInitializePackage, RGInitializePackage,      EPSInitializePackage,
    };
    PetscClassId class;

    PetscFunctionBeginUser;
    if (registered)
        PetscFunctionReturn(0);
    for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(registrars); i++)
        PetscCall(registrars[i]());
    PetscCall(PetscClassIdRegister("conelyap", &class));
    for (int phase = 0; phase < PHASE_COUNT; phase++)
        PetscCall(PetscLogEventRegister(labels[phase].event, class, &events[phase]));
    PetscCall(PetscRegisterFinalize(forget_events));
    registered = true;
    PetscFunctionReturn(0);
}

const char *phase_name(Phase phase)
{
    return labels[phase].name;
}

PetscErrorCode phase_begin(Phase phase)
{
    PetscFunctionBeginUser;
    PetscCall(phases_register());
    PetscCall(PetscLogEventBegin(events[phase], 0, 0, 0, 0));
    PetscCall(PetscTime(&started[phase]));
    PetscFunctionReturn(0);
}

PetscErrorCode phase_end(Phase phase)
{
    PetscLogDouble now;

    PetscFunctionBeginUser;
    PetscCall(PetscTime(&now));
    PetscCall(PetscLogEventEnd(events[phase], 0, 0, 0, 0));
    spent[phase] += now - started[phase];
    PetscFunctionReturn(0);
}

void phase_add(Phase phase, double seconds)
{
    spent[phase] += seconds;
}

double phase_seconds(Phase phase)
{
    return spent[phase];
}
