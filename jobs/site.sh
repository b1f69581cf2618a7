# shellcheck shell=bash
# Everything that differs between clusters. jobs/submit and every template read this file, so edit it once.
# A variable that is already set when you submit takes precedence.

# The modules that conelyap was built with.
# module load openmpi petsc slepc flint

# Where jobs go. sbatch reads these itself.
# export SBATCH_ACCOUNT=my-project SBATCH_PARTITION=compute

# The program: an installed one, or else the one built in this checkout.
: "${CONELYAP:=$(command -v conelyap || echo "$CONELYAP_JOBS/../build/conelyap")}"

# What starts the ranks, given "-n RANKS PROGRAM ...". The usual alternative is "mpirun".
: "${CONELYAP_LAUNCHER:=srun --mpi=pmix}"

# The scaling tool.
: "${CONELYAP_SCALING:=$CONELYAP_JOBS/../tools/scaling.py}"

# Results and checkpoints. It has to outlive a job, and be visible from each job's first node.
: "${CONELYAP_RESULTS:=results}"

# A search stops this many seconds before its job's time runs out, to write its result.
: "${CONELYAP_MARGIN:=120}"

# A long search gives up after this many jobs.
: "${CONELYAP_ROUNDS:=20}"
