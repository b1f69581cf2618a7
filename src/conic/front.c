/* Partial Cholesky factorisation of a front. Its pivots' columns are cut into panels, each stored from its diagonal
 * down to its reach, and dealt out to the team in turn. */
#include "conic/front.h"

#include "conic/dense.h"

enum { PANEL_WIDTH = 192 };

typedef struct {
    int first, width, height;
    PetscMPIInt rank;
    double *values; /* NULL on other ranks */
} Panel;

static int panel_count(const Front *front)
{
    return (front->pivots + PANEL_WIDTH - 1) / PANEL_WIDTH;
}

static size_t panel_size(Panel panel)
{
    return (size_t)panel.width * (size_t)panel.height;
}

/* There and back again, so that no rank always gets the taller panel. */
static Panel panel_shape(const Front *front, int k)
{
    const int first = k * PANEL_WIDTH, ranks = front->team.ranks, turn = k % (2 * ranks);
    const int width = PetscMin(PANEL_WIDTH, front->pivots - first);
    return (Panel){first, width, (int)front->reach[first + width - 1] - first,
                   turn < ranks ? turn : 2 * ranks - 1 - turn, NULL};
}

static size_t stored_before(const Front *front, int k)
{
    size_t stored = 0;
    while (k-- > 0)
        if (panel_shape(front, k).rank == front->team.rank)
            stored += panel_size(panel_shape(front, k));
    return stored;
}

static size_t buffer_offset(const Front *front, int buffer)
{
    return (size_t)front->pivots + stored_before(front, panel_count(front)) +
           (size_t)buffer * PANEL_WIDTH * (size_t)front->size;
}

static Panel panel_at(const Front *front, int k)
{
    Panel panel = panel_shape(front, k);
    if (panel.rank == front->team.rank)
        panel.values = front->factor + front->pivots + stored_before(front, k);
    return panel;
}

PetscErrorCode front_share(Front *front)
{
    const Team team = front->team;
    Columns *scalars = &front->scalars;
    Front sent = *front;
    PetscFunctionBeginUser;
    PetscCallMPI(MPI_Bcast(&sent, sizeof sent, MPI_BYTE, team.owner, team.comm));
    if (team.rank != team.owner)
        *front = (Front){.team = team,
                         .pivots = sent.pivots,
                         .size = sent.size,
                         .scalars.count = sent.scalars.count,
                         .piece_count = sent.piece_count,
                         .term_count = sent.term_count,
                         .coupling_count = sent.coupling_count,
                         .cone_size = sent.cone_size};
    PetscCall(team_copy(&team, &front->reach, front->pivots, sizeof(PetscInt)));
    PetscCall(team_copy(&team, &front->variables, scalars->count + 1, sizeof(PetscInt)));
    PetscCall(team_copy(&team, &scalars->start, scalars->count + 1, sizeof(PetscInt)));
    PetscCall(team_copy(&team, &scalars->index, scalars->start[scalars->count], sizeof(PetscInt)));
    PetscCall(team_copy(&team, &scalars->value, scalars->start[scalars->count], sizeof(double)));
    PetscCall(team_copy(&team, &front->pieces, front->piece_count, sizeof(Piece)));
    PetscCall(team_copy(&team, &front->terms, front->term_count, sizeof(Term)));
    PetscCall(team_copy(&team, &front->couplings, front->coupling_count, sizeof(Coupling)));
    PetscFunctionReturn(0);
}

PetscErrorCode front_allocate(Front *front)
{
    PetscFunctionBeginUser;
    /* The slack in front keeps the pointers of front_reset inside the array. */
    PetscCall(PetscMalloc1(buffer_offset(front, front->team.ranks > 1 ? 2 : 0), &front->factor));
    PetscCall(PetscMalloc1(front->size, &front->partial));
    PetscFunctionReturn(0);
}

PetscErrorCode front_clear(Front *front)
{
    PetscFunctionBeginUser;
    if (front->variables)
        PetscCall(columns_clear(&front->scalars));
    PetscCall(PetscFree(front->variables));
    PetscCall(PetscFree(front->unknowns));
    PetscCall(PetscFree(front->reach));
    PetscCall(PetscFree(front->pieces));
    PetscCall(PetscFree(front->terms));
    PetscCall(PetscFree(front->couplings));
    PetscCall(PetscFree(front->factor));
    PetscCall(PetscFree(front->partial));
    PetscFunctionReturn(0);
}

double front_cost(const Front *front)
{
    const double size = front->size, border = front->size - front->pivots;
    return (size * size * size - border * border * border) / 3;
}

void front_reset(Front *front, double **columns)
{
    for (int k = 0; k < panel_count(front); k++) {
        const Panel panel = panel_at(front, k);
        if (panel.values)
            memset(panel.values, 0, panel_size(panel) * sizeof(double));
        for (int j = 0; j < panel.width; j++)
            columns[panel.first + j] = panel.values ? panel.values + ((ptrdiff_t)j * panel.height - panel.first) : NULL;
    }
}

/* A failure shows as a NaN in the first entry, and so reaches the team with the panel. */
static void factor_panel(Panel panel)
{
    if (!dense_cholesky(panel.width, panel.values, panel.height))
        panel.values[0] = NAN;
    else if (panel.height > panel.width)
        cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, panel.height - panel.width,
                    panel.width, 1, panel.values, panel.height, panel.values + panel.width, panel.height);
}

static void update_panel(Panel target, Panel source)
{
    const int width = target.width, below = source.first + source.height - target.first - width;
    const double *rows = source.values + (target.first - source.first);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, width, source.width, -1, rows, source.height, 1, target.values,
                target.height);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, below, width, source.width, -1, rows + width, source.height,
                rows, source.height, 1, target.values + width, target.height);
}

/* Other ranks' panels take turns in two buffers after this rank's own, so that one arrives while the other is in use.
 */
static Panel arriving_panel(const Front *front, int k)
{
    Panel panel = panel_at(front, k);
    if (panel.rank != front->team.rank)
        panel.values = front->factor + buffer_offset(front, k % 2);
    return panel;
}

/* The holder of panel k, which has every update, factors it and sends it on its way. */
static PetscErrorCode release_panel(const Front *front, MPI_Request *requests, int k)
{
    const Panel panel = arriving_panel(front, k);
    PetscFunctionBeginUser;
    if (panel.rank == front->team.rank)
        factor_panel(panel);
    if (front->team.ranks > 1) {
        MPI_Datatype column; /* the entries of a panel may be too many for an int */
        PetscCallMPI(MPI_Type_contiguous(panel.height, MPI_DOUBLE, &column));
        PetscCallMPI(MPI_Type_commit(&column));
        PetscCallMPI(MPI_Ibcast(panel.values, panel.width, column, panel.rank, front->team.comm, &requests[k]));
        PetscCallMPI(MPI_Type_free(&column));
    }
    PetscFunctionReturn(0);
}

/* Right-looking, with the next panel released before the others are updated, so that no rank waits for it. */
static PetscErrorCode factor_panels(const Front *front, MPI_Request *requests, bool *definite)
{
    const int count = panel_count(front);
    int released = 0, done;
    PetscFunctionBeginUser;
    PetscCall(release_panel(front, requests, released++));
    for (int k = 0; k < count && *definite; k++) {
        const Panel source = arriving_panel(front, k);
        if (source.rank != front->team.rank)
            PetscCallMPI(MPI_Wait(&requests[k], MPI_STATUS_IGNORE));
        *definite = !isnan(source.values[0]);
        for (int j = k + 1; j < count && *definite; j++) {
            const Panel target = panel_at(front, j);
            if (target.rank == front->team.rank)
                update_panel(target, source);
            if (j == k + 1)
                PetscCall(release_panel(front, requests, released++));
            if (front->team.ranks > 1) /* MPI moves data only while it is called */
                PetscCallMPI(MPI_Testall(released, requests, &done, MPI_STATUSES_IGNORE));
        }
    }
    if (front->team.ranks > 1)
        PetscCallMPI(MPI_Waitall(released, requests, MPI_STATUSES_IGNORE));
    PetscFunctionReturn(0);
}

PetscErrorCode front_eliminate(Front *front, double *border, bool *definite)
{
    const int order = front->size - front->pivots;
    MPI_Request *requests;
    PetscFunctionBeginUser;
    *definite = true;
    if (front->pivots == 0)
        PetscFunctionReturn(0);
    PetscCall(PetscMalloc1(panel_count(front), &requests));
    PetscCall(factor_panels(front, requests, definite));
    PetscCall(PetscFree(requests));
    if (!*definite || order == 0)
        PetscFunctionReturn(0);
    for (int k = 0; k < panel_count(front); k++) {
        const Panel panel = panel_at(front, k);
        if (panel.values)
            cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, panel.first + panel.height - front->pivots,
                        panel.width, -1, panel.values + (front->pivots - panel.first), panel.height, 1, border, order);
    }
    PetscCall(team_sum(&front->team, front->team.owner, (size_t)order * order, border));
    PetscFunctionReturn(0);
}

/* With L the panel's rows from `first` to `end`: v[rows] -= L v[columns], or transposed v[columns] -= L' v[rows]. */
static void subtract_product(Panel panel, CBLAS_TRANSPOSE transpose, int first, int end, double *v)
{
    const int rows = PetscMin(end, panel.first + panel.height) - first;
    const bool forward = transpose == CblasNoTrans;
    if (panel.values && rows > 0)
        cblas_dgemv(CblasColMajor, transpose, rows, panel.width, -1, panel.values + (first - panel.first), panel.height,
                    v + (forward ? panel.first : first), 1, 1, v + (forward ? first : panel.first), 1);
}

/* The products between the rows of panel k, or of the border after the last panel, and all earlier columns. A team
 * takes them by rows, so that its ranks work at once. One rank takes panel k - 1 whole, which reads memory in order. */
static void subtract_products(Front *front, CBLAS_TRANSPOSE transpose, int k)
{
    const int first = PetscMin(k * PANEL_WIDTH, front->pivots);
    const bool by_rows = front->team.ranks > 1;
    const int end = by_rows && first < front->pivots ? PetscMin(first + PANEL_WIDTH, front->pivots) : front->size;
    for (int j = by_rows ? 0 : PetscMax(k - 1, 0); j < k; j++)
        subtract_product(panel_at(front, j), transpose, first, end, front->partial);
}

static void solve_triangle(Panel panel, CBLAS_TRANSPOSE transpose, double *v)
{
    if (panel.values)
        cblas_dtrsv(CblasColMajor, CblasLower, transpose, CblasNonUnit, panel.width, panel.values, panel.height,
                    v + panel.first, 1);
}

/* Each rank collects its own updates, and a panel's holder sums them when its turn comes. */
PetscErrorCode front_forward(Front *front, double *vector)
{
    const Team *team = &front->team;
    const bool owns = team->rank == team->owner;
    PetscFunctionBeginUser;
    for (int i = 0; i < front->size; i++)
        front->partial[i] = owns && i < front->pivots ? vector[front->unknowns[i]] : 0;
    for (int k = 0; k < panel_count(front); k++) {
        const Panel panel = panel_at(front, k);
        PetscCall(team_sum(team, panel.rank, panel.width, front->partial + panel.first));
        solve_triangle(panel, CblasNoTrans, front->partial);
        subtract_products(front, CblasNoTrans, k + 1);
    }
    PetscCall(team_sum(team, team->owner, front->size - front->pivots, front->partial + front->pivots));
    for (int i = front->pivots; owns && i < front->size; i++)
        vector[front->unknowns[i]] += front->partial[i];
    PetscFunctionReturn(0);
}

PetscErrorCode front_backward(Front *front, double *vector)
{
    const Team *team = &front->team;
    const bool owns = team->rank == team->owner;
    PetscFunctionBeginUser;
    for (int i = front->pivots; owns && i < front->size; i++)
        front->partial[i] = vector[front->unknowns[i]];
    PetscCall(team_spread(team, team->owner, front->size - front->pivots, front->partial + front->pivots));
    for (int k = panel_count(front); k-- > 0;) {
        const Panel panel = panel_at(front, k);
        subtract_products(front, CblasTrans, k + 1);
        solve_triangle(panel, CblasTrans, front->partial);
        PetscCall(team_spread(team, panel.rank, panel.width, front->partial + panel.first));
    }
    for (int i = 0; owns && i < front->pivots; i++)
        vector[front->unknowns[i]] = front->partial[i];
    PetscFunctionReturn(0);
}
