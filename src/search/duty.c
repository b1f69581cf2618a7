#include "search/duty.h"

#include "search/failure.h"

void duty_perform(Answer *answer, const Job *job, const Assignment *assignment, const Group *group, Error *error)
{
    Group instructed = *group;
    instructed.terms = assignment->terms;
    *answer = (Answer){0};
    MPI_Comm_size(group->comm, &answer->ranks);
    const PetscErrorCode code = job->agenda->run(job, assignment, &instructed, answer);
    answer->starved = code == PETSC_ERR_MEM && answer->ranks > 1;
    if (answer->starved) {
        answer_clear(answer);
    } else if (code) {
        failure_describe(error, code);
        answer_clear(answer);
    }
}
