/* Wall time, and waiting without spinning. */
#ifndef CONELYAP_PARALLEL_CLOCK_H
#define CONELYAP_PARALLEL_CLOCK_H

/* Seconds from an arbitrary start. It never goes back. */
double clock_seconds(void);

/* Sleeps for a small part of the time since the wait began: short waits end promptly, and long ones cost nothing. */
void clock_doze(double waiting_since);

#endif
