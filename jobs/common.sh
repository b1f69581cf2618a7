# shellcheck shell=bash
# What the templates share.

set -euo pipefail
# shellcheck source=jobs/site.sh
source "$CONELYAP_JOBS/site.sh"
mkdir -p -- "$CONELYAP_RESULTS"

# Becomes the launcher, with one rank for each task of the job.
launch() {
    local launcher
    read -ra launcher <<< "$CONELYAP_LAUNCHER"
    exec "${launcher[@]}" -n "$SLURM_NTASKS" "$@"
}

# The file name of a system, without its folder and its ending.
name_of() {
    local name=${1##*/}
    printf '%s\n' "${name%.*}"
}

# The job's remaining time less the margin, in seconds. A job without a limit gets a year.
search_seconds() {
    local left
    left=$(squeue --noheader --jobs "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}" \
        --format %L)
    awk -F '[-:]' -v margin="$CONELYAP_MARGIN" '
        !/^[0-9]/ { print 365 * 86400; exit }
        {
            left = $NF + 60 * $(NF - 1) + (NF > 2 ? 3600 * $(NF - 2) : 0) + (NF > 3 ? 86400 * $1 : 0)
            print (left > margin ? left - margin : int(left / 2) + 1)
        }' <<< "$left"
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
    python3 "$CONELYAP_SCALING" "$1" "$2" --program "$CONELYAP" --launcher "$CONELYAP_LAUNCHER" \
        --ranks "$(rank_counts)" --output "$CONELYAP_RESULTS/$1-$SLURM_JOB_ID" "${@:3}"
}
