#!/bin/bash
# One search on several nodes:   jobs/submit jobs/search.sbatch SYSTEM [SOLVE OPTIONS]
# Rank 0 only schedules, so 33 tasks are 32 workers.
#SBATCH --job-name=conelyap
#SBATCH --nodes=2
#SBATCH --ntasks=33
#SBATCH --time=1:00:00

# shellcheck source=jobs/common.sh
source "${CONELYAP_JOBS:?submit this with jobs/submit}/common.sh" || exit 2
system=${1:?give a system file}
result=$CONELYAP_RESULTS/$(name_of "$system").json

set_options "${@:2}"
rm -f -- "$result" # or a search that is lost would leave an older result to verify
launch "$CONELYAP" solve "$system" -o "$result" "${options[@]}"
verify "$result" "$system"
