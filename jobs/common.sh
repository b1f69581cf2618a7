# shellcheck shell=bash
# What the templates share.

set -euo pipefail
# shellcheck source=jobs/site.sh
source "$CONELYAP_JOBS/site.sh"
mkdir -p -- "$CONELYAP_RESULTS"

# "scancel --batch --signal=USR1 JOB" reaches only this shell, which passes it on. mpirun and srun then pass it on
# to the ranks; after SIGTERM they would kill them.
asked=false
child=
trap 'asked=true; [[ -z $child ]] || kill -USR1 $child 2> /dev/null || true' USR1

# Runs a command that SIGUSR1 may ask to stop, and gives its status.
supervise() {
    local status
    "$@" &
    child=$!
    while true; do
        wait $child && status=0 || status=$?
        kill -0 $child 2> /dev/null || break # a signal ends the wait too
    done
    $asked && { wait $child && status=0 || status=$?; }
    child=
    return "$status"
}

# Runs a command with one rank for each task of the job.
launch() {
    local launcher
    read -ra launcher <<< "$CONELYAP_LAUNCHER"
    supervise "${launcher[@]}" -n "$SLURM_NTASKS" "$@"
}

# The file name of a system, without its folder and its ending.
name_of() {
    local name=${1##*/}
    printf '%s\n' "${name%.*}"
}

# The seconds that the job has left, or UNLIMITED. Older releases of Slurm do not set the variable.
seconds_left() {
    local left try job=${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}
    if [[ ${SLURM_JOB_END_TIME:-} =~ ^[1-9][0-9]*$ ]]; then
        echo $((SLURM_JOB_END_TIME - $(date +%s)))
        return
    fi
    for try in 1 2 3; do
        left=$(squeue --noheader --jobs "$job" --format %L) || left=
        left=${left// /}
        if [[ $left == UNLIMITED ]]; then
            echo UNLIMITED
            return
        elif [[ $left =~ ^(([0-9]+)-)?(([0-9]+):)?([0-9]+):([0-9]+)$ ]]; then
            echo $((10#0${BASH_REMATCH[2]} * 86400 + 10#0${BASH_REMATCH[4]} * 3600 + 10#${BASH_REMATCH[5]} * 60 +
                10#${BASH_REMATCH[6]}))
            return
        fi
        ((try == 3)) || sleep "$try"
    done
    echo "squeue did not say how long job $job has left (it said '$left'). Submit it with --time-limit." >&2
    return 3
}

# Sets the array `options`: the arguments, after a time limit from the job's own unless they have one.
set_options() {
    local word left
    options=("$@")
    for word; do
        [[ $word != --time-limit && $word != --time-limit=* ]] || return 0
    done
    left=$(seconds_left) || exit
    [[ $left == UNLIMITED ]] ||
        options=(--time-limit $((left > 2 * CONELYAP_MARGIN ? left - CONELYAP_MARGIN : left > 1 ? left / 2 : 1)) "$@")
}

# What a checkpoint holds, as a text that changes when work is added.
saved_work() {
    find "$1" -type f -not -name checkpoint.json -exec wc -l {} + 2> /dev/null | sort || true
}

# Runs COMMAND on SYSTEM with a checkpoint, and requeues the job if that was cut short:
#     run_in_rounds COMMAND RESULT SYSTEM [OPTIONS]
run_in_rounds() {
    local result=$2 system=$3 checkpoint=${2%.json}.checkpoint status=0 saved_before
    set_options "${@:4}"
    saved_before=$(saved_work "$checkpoint")
    rm -f -- "$result"
    launch "$CONELYAP" "$1" "$system" -o "$result" --checkpoint "$checkpoint" "${options[@]}" || status=$?

    # A search that was cut short may not meet --expect yet, so its result decides and not its status.
    if ! grep -qsE '"ended": *"(time-limit|signal)"' -- "$result"; then
        # Open MPI 5 ends with status 0 when it loses a host, and then there is no result to verify.
        [[ ! -e $result && $status != 0 ]] || verify "$result" "$system"
        exit $status
    elif ! $asked && [[ $(saved_work "$checkpoint") == "$saved_before" ]]; then
        echo "Not requeued: no node finished in a whole job. Raise --time or --group-size." >&2
    elif ((${SLURM_RESTART_COUNT:-0} + 1 >= CONELYAP_ROUNDS)); then
        echo "Not requeued: that was job $CONELYAP_ROUNDS of $CONELYAP_ROUNDS. Submit it again to go on." >&2
    else
        scontrol requeue "$SLURM_JOB_ID"
    fi
}

# verify RESULT SYSTEM. The system is read with the --set of `options`, as it was for the search.
verify() {
    local i settings=()
    for i in "${!options[@]}"; do
        [[ ${options[i]} != --set ]] || settings+=("--set=${options[i + 1]}")
        [[ ${options[i]} != --set=* ]] || settings+=("${options[i]}")
    done
    "$CONELYAP" verify "$1" --system "$2" "${settings[@]}"
}

# One process, then a scheduler with 2, 4, 8, ... workers, as far as the job's tasks go.
rank_counts() {
    local workers counts=1
    for ((workers = 2; workers < SLURM_NTASKS; workers *= 2)); do
        counts+=,$((workers + 1))
    done
    echo "$counts"
}

# Runs the scaling tool: STUDY SYSTEM [its options].
scaling_study() {
    supervise python3 "$CONELYAP_SCALING" "$1" "$2" --program "$CONELYAP" --launcher "$CONELYAP_LAUNCHER" \
        --ranks "$(rank_counts)" --output "$CONELYAP_RESULTS/$1-$SLURM_JOB_ID" "${@:3}"
}
