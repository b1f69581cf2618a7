/* The contacts of a system in floating point. Their multipliers are a piecewise affine function of the state. */
#ifndef CONELYAP_FLOW_CONTACTS_H
#define CONELYAP_FLOW_CONTACTS_H

#include "flow/algebra.h"
#include "model/system.h"

/* Contact i is row system->walls + i. One piece is current at any time. An affine form is n slopes and a constant. */
typedef struct {
    int n;
    int m;
    double *rows;   /* m affine forms: C x + c */
    double *pushes; /* m columns of B */
    double *D;      /* row after row */

    bool *is_closed; /* per contact: its multiplier may be positive, and its gap is zero */
    double *forms;   /* m affine forms: the multiplier of a closed contact, or the gap of an open one */
    double *forces;  /* the multipliers, from the last push */
    double *scratch;
} ContactLaw;

/* A semidefinite D may hide walls, or leave the push open. So its contacts yield as if for the time `softness`, which
 * should be far shorter than any of the system's own. */
void contacts_init(ContactLaw *law, const System *system, double softness);
void contacts_clear(ContactLaw *law);

/* Makes the piece that holds x the current one. Returns false if the complementarity problem has no solution. */
bool contacts_choose(ContactLaw *law, const double *x);

/* Adds B lambda(x) to v, or its Jacobian to a matrix, by the formula of the current piece. */
void contacts_push(ContactLaw *law, double *v, const double *x);
void contacts_add_jacobian(double *jacobian, const ContactLaw *law);

/* The least form at x, relative to the size of its terms, and at most 1. It is negative outside the current piece. */
double contacts_margin(const ContactLaw *law, const double *x);

#endif
