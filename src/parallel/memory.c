#include "parallel/memory.h"

#include <flint/flint.h>
#include <gmp.h>
#include <jansson.h>
#include <malloc.h>
#include <petscblaslapack.h>
#include <setjmp.h>
#include <stdbool.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { BLAS_BYTES = 128 << 20, RESERVE_BYTES = 16 << 20, LARGE_BYTES = 1 << 18, MOST_BLOCKS = 1024 };

typedef struct {
    jmp_buf exit;
    int count;
    void *blocks[MOST_BLOCKS]; /* the large ones that PETSc has given to the work */
} Attempt;

/* The thread that watches the clock allocates too, and is in no attempt. */
static _Thread_local Attempt *current;
static size_t refused;

static PetscErrorCode (*petsc_malloc)(size_t, PetscBool, int, const char *, const char *, void **);
static PetscErrorCode (*petsc_realloc)(size_t, int, const char *, const char *, void **);
static PetscErrorCode (*petsc_free)(void *, int, const char *, const char *);

static void *or_leave(void *block, size_t size)
{
    if (block || !size || !current)
        return block;
    refused = size;
    longjmp(current->exit, 1);
}

static void *allocate(size_t size)
{
    return or_leave(malloc(size), size);
}

static void *allocate_zeros(size_t count, size_t size)
{
    return or_leave(calloc(count, size), count * size);
}

static void *reallocate(void *block, size_t size)
{
    return or_leave(realloc(block, size), size);
}

/* GMP never looks at what it gets, whereas FLINT reports a failure itself. */
static void *allocate_for_gmp(size_t size)
{
    return flint_malloc(size);
}

static void *reallocate_for_gmp(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return flint_realloc(block, size);
}

static void remember(void *block, size_t size)
{
    if (current && size >= LARGE_BYTES && current->count < MOST_BLOCKS)
        current->blocks[current->count++] = block;
}

static bool forget(const void *block)
{
    for (int i = current ? current->count - 1 : -1; i >= 0; i--)
        if (current->blocks[i] == block) {
            current->blocks[i] = current->blocks[--current->count];
            return true;
        }
    return false;
}

static PetscErrorCode allocate_for_petsc(size_t size, PetscBool zeros, int line, const char *function, const char *file,
                                         void **block)
{
    const PetscErrorCode code = petsc_malloc(size, zeros, line, function, file, block);
    if (code)
        refused = size;
    else
        remember(*block, size);
    return code;
}

/* A block that was there before the attempt may be in use after it, so growing does not make it the work's. */
static PetscErrorCode reallocate_for_petsc(size_t size, int line, const char *function, const char *file, void **block)
{
    const bool is_new = !*block || forget(*block);
    const PetscErrorCode code = petsc_realloc(size, line, function, file, block);
    if (code)
        refused = size;
    else if (is_new)
        remember(*block, size);
    return code;
}

static PetscErrorCode free_for_petsc(void *block, int line, const char *function, const char *file)
{
    forget(block);
    return petsc_free(block, line, function, file);
}

void memory_intercept(void)
{
    __flint_set_memory_functions(allocate, allocate_zeros, reallocate, free);
    mp_set_memory_functions(allocate_for_gmp, reallocate_for_gmp, NULL);
    json_set_alloc_funcs(allocate, free);
    petsc_malloc = PetscTrMalloc;
    petsc_realloc = PetscTrRealloc;
    petsc_free = PetscTrFree;
    PetscTrMalloc = allocate_for_petsc;
    PetscTrRealloc = reallocate_for_petsc;
    PetscTrFree = free_for_petsc;
}

/* It is never touched, so it takes addresses and no memory. */
static void *map_addresses(size_t size)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

static bool is_limited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

bool memory_prepare(Error *error)
{
    enum { ORDER = 128 };
    static double matrices[2][ORDER * ORDER];
    const PetscBLASInt order = ORDER;
    const double one = 1;
    if (!is_limited(RLIMIT_AS) && !is_limited(RLIMIT_DATA))
        return true;
    mallopt(M_ARENA_MAX, 1); /* or each thread takes 64 MiB of addresses */
    void *room = map_addresses(BLAS_BYTES + 2 * RESERVE_BYTES);
    if (!room)
        return error_set(error, ERROR_RUNTIME, "ulimit -v or -d leaves too little memory to start: raise it by %d MiB",
                         (BLAS_BYTES + 2 * RESERVE_BYTES) >> 20);
    munmap(room, BLAS_BYTES + 2 * RESERVE_BYTES);
    BLASgemm_("N", "T", &order, &order, &order, &one, matrices[0], &order, matrices[0], &order, &one, matrices[1],
              &order);
    return true;
}

static PetscErrorCode run_until_refused(Attempt *attempt, PetscErrorCode (*work)(void *data), void *data)
{
    if (setjmp(attempt->exit))
        return PETSC_ERR_MEM;
    return work(data);
}

PetscErrorCode memory_attempt(PetscErrorCode (*work)(void *data), void *data)
{
    if (current)
        return work(data);
    refused = 0;
    void *reserve = map_addresses(RESERVE_BYTES);
    if (!reserve)
        return PETSC_ERR_MEM;
    Attempt attempt;
    attempt.count = 0;
    current = &attempt;
    const PetscErrorCode code = run_until_refused(&attempt, work, data);
    current = NULL;
    for (int i = 0; i < attempt.count && code == PETSC_ERR_MEM; i++)
        (void)PetscFree(attempt.blocks[i]);
    munmap(reserve, RESERVE_BYTES);
    return code;
}

double memory_refused(void)
{
    return (double)refused;
}
