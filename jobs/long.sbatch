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
run_in_rounds solve "$CONELYAP_RESULTS/$(name_of "$system").json" "$system" "${@:2}"
