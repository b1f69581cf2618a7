#include "search/teams.h"

Teams teams_form(int ranks, int group_size)
{
    const int workers = ranks > 1 ? ranks - 1 : 1;
    const int count = workers > group_size ? workers / group_size : 1;
    return (Teams){.ranks = ranks, .count = count, .size = workers / count};
}

int teams_first_rank(const Teams *teams, int team)
{
    const int schedulers = teams->ranks > 1;
    const int left_over = teams->ranks - schedulers - teams->count * teams->size;
    return schedulers + team * teams->size + (team < left_over ? team : left_over);
}

int teams_of_rank(const Teams *teams, int rank)
{
    int below = -1, above = teams->count;
    while (above - below > 1) {
        const int middle = (below + above) / 2;
        *(teams_first_rank(teams, middle) <= rank ? &below : &above) = middle;
    }
    return below;
}
