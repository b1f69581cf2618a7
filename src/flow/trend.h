#ifndef CONELYAP_FLOW_TREND_H
#define CONELYAP_FLOW_TREND_H

/* What simulation suggests. It orders the lattice and proves nothing. */
typedef enum { TREND_UNCLEAR, TREND_DECAYS, TREND_GROWS } Trend;

#endif
