/* How the ranks form groups. Rank 0 schedules, unless it is alone. Ranks left over enlarge the first groups, so no
 * group is smaller than the estimates assume. */
#ifndef CONELYAP_SEARCH_TEAMS_H
#define CONELYAP_SEARCH_TEAMS_H

typedef struct {
    int ranks;
    int count;
    int size; /* of the smallest group */
} Teams;

Teams teams_form(int ranks, int group_size);

/* A group has the ranks from its own first to the next one's. `team` may equal the count. */
int teams_first_rank(const Teams *teams, int team);

/* -1 for the scheduler. */
int teams_of_rank(const Teams *teams, int rank);

#endif
