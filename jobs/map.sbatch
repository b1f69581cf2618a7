#!/bin/bash
# A stability map:   jobs/submit jobs/map.sbatch SYSTEM --vary=NAME=LO:HI [MAP OPTIONS]
# Like long.sbatch it requeues itself until it is done. Every job leaves a whole, valid map.
#SBATCH --job-name=conelyap-map
#SBATCH --ntasks=129
#SBATCH --time=2:00:00
#SBATCH --requeue
#SBATCH --open-mode=append

# shellcheck source=jobs/common.sh
source "${CONELYAP_JOBS:?submit this with jobs/submit}/common.sh" || exit 2
system=${1:?give a system file}
run_in_rounds map "$CONELYAP_RESULTS/$(name_of "$system")-map.json" "$system" "${@:2}"
