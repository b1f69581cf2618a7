#!/bin/bash
# One problem on more and more ranks:
#     jobs/submit jobs/strong-scaling.sbatch SYSTEM [--group-sizes 1,2,4] [-- SOLVE OPTIONS]
#SBATCH --job-name=conelyap-strong
#SBATCH --ntasks=33
#SBATCH --exclusive
#SBATCH --time=2:00:00

# shellcheck source=jobs/common.sh
source "${CONELYAP_JOBS:?submit this with jobs/submit}/common.sh" || exit 2
scaling_study strong "${1:?give a system file}" "${@:2}"
