# shellcheck shell=bash
# Everything that differs between clusters. jobs/submit and every template read this file, so edit it once.
# A variable that is already set when you submit takes precedence.

# The modules that conelyap was built with.
# module load openmpi petsc slepc flint

# Where jobs go. sbatch reads these itself.
# export SBATCH_ACCOUNT=my-project SBATCH_PARTITION=compute

# The program: the one on PATH, or else the one that was installed with this folder or built beside it.
: "${CONELYAP:=$(PATH=$PATH:$CONELYAP_JOBS/../../../bin command -v conelyap ||
    echo "$CONELYAP_JOBS/../build/conelyap")}"

# What starts the ranks, given "-n RANKS PROGRAM ...". It depends on the MPI that conelyap was built with, and
# "srun --mpi=list" shows what the site's Slurm offers.
#     Open MPI                      srun --mpi=pmix, or mpirun
#     MPICH, MVAPICH, Intel MPI     srun --mpi=pmi2, or mpiexec
#     Cray MPICH                    srun, with the site's default; on HPE Cray EX that is --mpi=cray_shasta
: "${CONELYAP_LAUNCHER:=srun --mpi=pmix}"

# The scaling tool.
: "${CONELYAP_SCALING:=$CONELYAP_JOBS/../tools/scaling.py}"

# Results and checkpoints. It has to outlive a job, and be visible from each job's first node.
: "${CONELYAP_RESULTS:=results}"

# A search stops this many seconds before its job's time runs out, to write its result.
: "${CONELYAP_MARGIN:=120}"

# A long search gives up after this many jobs.
: "${CONELYAP_ROUNDS:=20}"
