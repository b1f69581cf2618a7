#!/bin/bash
# A dense system that grows with the ranks, from STATES on one process:
#     jobs/submit jobs/weak-scaling.sbatch STATES [-- SOLVE OPTIONS]
#SBATCH --job-name=conelyap-weak
#SBATCH --ntasks=33
#SBATCH --exclusive
#SBATCH --time=2:00:00

# shellcheck source=jobs/common.sh
source "${CONELYAP_JOBS:?submit this with jobs/submit}/common.sh" || exit 2
scaling_study weak "${1:?give the number of states for one process}" "${@:2}"
