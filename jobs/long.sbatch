#!/bin/bash
# A search longer than one job:   jobs/submit jobs/long.sbatch SYSTEM [SOLVE OPTIONS]
# It stops before the job's time runs out, or on "scancel --batch --signal=USR1 JOB", and requeues itself.
#SBATCH --job-name=conelyap-long
#SBATCH --ntasks=33
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${CONELYAP_JOBS:?submit this with jobs/submit}/common.sh" || exit 2
system=${1:?give a system file}
result=$CONELYAP_RESULTS/$(name_of "$system").json
checkpoint=${result%.json}.checkpoint

saved_nodes() {
    compgen -G "$checkpoint/node-*.json" | wc -l || true
}

saved_before=$(saved_nodes)
rm -f -- "$result"
launch "$CONELYAP" solve "$system" -o "$result" --checkpoint "$checkpoint" --time-limit "$(search_seconds)" "${@:2}" &
search=$!

# mpirun and srun both pass SIGUSR1 on to the ranks. After SIGTERM they would kill them.
asked=false
trap 'asked=true; kill -USR1 $search' USR1
status=0
wait $search || status=$?
while $asked && kill -0 $search 2> /dev/null; do
    status=0
    wait $search || status=$?
done

# A search that was cut short may not meet --expect yet, so its result decides and not its status.
if ! grep -qsE '"ended": *"(time-limit|signal)"' -- "$result"; then
    [[ -e $result ]] && "$CONELYAP" verify "$result" --system "$system"
    exit $status
elif ! $asked && (($(saved_nodes) == saved_before)); then
    echo "Not requeued: no node finished in a whole job. Raise --time or --group-size." >&2
elif ((${SLURM_RESTART_COUNT:-0} + 1 >= CONELYAP_ROUNDS)); then
    echo "Not requeued: that was job $CONELYAP_ROUNDS of $CONELYAP_ROUNDS. Submit it again to go on." >&2
else
    scontrol requeue "$SLURM_JOB_ID"
fi
