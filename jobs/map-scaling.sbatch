#!/bin/bash
# One map on more and more ranks:
#     jobs/submit jobs/map-scaling.sbatch SYSTEM -- --vary=NAME=LO:HI [MAP OPTIONS]
#SBATCH --job-name=conelyap-map-scaling
#SBATCH --ntasks=33
#SBATCH --exclusive
#SBATCH --time=2:00:00

# shellcheck source=jobs/common.sh
source "${CONELYAP_JOBS:?submit this with jobs/submit}/common.sh" || exit 2
scaling_study map "${1:?give a system file}" "${@:2}"
