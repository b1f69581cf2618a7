#!/bin/bash
# Many systems, one core each. LIST names one system file on each line:
#     jobs/submit --array=1-100 jobs/array.sbatch LIST [SOLVE OPTIONS]
#SBATCH --job-name=conelyap-array
#SBATCH --ntasks=1
#SBATCH --time=0:30:00

# shellcheck source=jobs/common.sh
source "${CONELYAP_JOBS:?submit this with jobs/submit}/common.sh" || exit 2
line=${SLURM_ARRAY_TASK_ID:?give --array=1-LINES}
system=$(awk -v line="$line" 'NR == line { sub(/\r$/, ""); print }' < "${1:?give a list of system files}")
: "${system:?the list has no system on line $line}"
result=$CONELYAP_RESULTS/$line-$(name_of "$system").json

set_options "${@:2}"
supervise "$CONELYAP" solve "$system" -o "$result" "${options[@]}"
verify "$result" "$system"
