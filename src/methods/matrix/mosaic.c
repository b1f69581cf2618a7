#include "methods/matrix/mosaic.h"

#include "conic/small.h"
#include "flow/algebra.h"

enum { ANCHOR = -2, BYTES_PER_EQUATION = 400 };

Guard guard_of(const Plant *plant, PetscInt guard)
{
    static const double one = 1;
    if (guard >= plant->m)
        return (Guard){1, plant->n + guard - plant->m, NULL, &one};
    const PetscInt start = plant->F.start[guard];
    return (Guard){csr_length(&plant->F, guard), 0, plant->F.index + start, plant->F.value + start};
}

/* Adds value (e_a e_b' + e_b e_a') to the form, for the variable at hand, or as a constant while there is none. */
static void add_pair(Mosaic *mosaic, PetscInt mode, PetscInt a, PetscInt b, double value)
{
    const slong *partner = mosaic->job->plant.signs.partner;
    if (partner[a] == b || partner[b] == a)
        return;
    const PetscInt row = form_entries_find(&mosaic->equations, mode, a, b);
    value *= a == b ? 2 : 1;
    if (!mosaic->members.rows)
        mosaic->equations.list[row].rhs -= value;
    else if (mosaic->owned)
        csr_push(&mosaic->terms, row, value);
}

/* Adds weight (e_a G_i + G_i' e_a'), where G_i z is the velocity of state i. */
static void add_velocity(Mosaic *mosaic, PetscInt mode, PetscInt a, PetscInt i, double weight)
{
    const Plant *plant = &mosaic->job->plant;
    const Csr *A = plant->A + mode, *B = &plant->B;
    weight *= plant_stretch(plant, a);
    for (PetscInt k = A->start[i]; k < A->start[i + 1]; k++)
        add_pair(mosaic, mode, a, A->index[k], weight * A->value[k] * plant_stretch(plant, A->index[k]));
    for (PetscInt k = B->start[i]; k < B->start[i + 1]; k++)
        add_pair(mosaic, mode, a, plant->n + B->index[k],
                 weight * B->value[k] * plant_stretch(plant, plant->n + B->index[k]));
}

/* What adding value (e_i e_j' + e_j e_i') to P does to the forms. */
static void add_to_function(Mosaic *mosaic, PetscInt i, PetscInt j, double value)
{
    const Job *job = mosaic->job;
    for (PetscInt mode = job->first_mode; mode < job->first_mode + job->mode_count; mode++) {
        add_velocity(mosaic, mode, i, j, i == j ? -2 * value : -value);
        if (i != j)
            add_velocity(mosaic, mode, j, i, -value);
    }
    if (job->candidate)
        add_pair(mosaic, POSITIVITY, i, j, value);
    if (job->anchor && job->anchor[i] * job->anchor[j] != 0)
        add_pair(mosaic, ANCHOR, 0, 0, value * job->anchor[i] * job->anchor[j]);
}

/* The piece at hand holds value (e_a e_b' + e_b e_a'). */
static void add_entry(Mosaic *mosaic, PetscInt mode, PetscInt a, PetscInt b, double value)
{
    if (mode == POSITIVITY && !mosaic->job->candidate)
        add_to_function(mosaic, a, b, value);
    else
        add_pair(mosaic, mode, a, b, -value);
}

static void end_variable(Mosaic *mosaic)
{
    if (mosaic->owned)
        csr_end_row(&mosaic->terms);
}

/* A variable of z lies where its state does, or the first state of its wall. */
static PetscInt place_of(const Mosaic *mosaic, PetscInt variable)
{
    const Plant *plant = &mosaic->job->plant;
    if (variable >= plant->n)
        variable = csr_length(&plant->F, variable - plant->n) ? plant->F.index[plant->F.start[variable - plant->n]] : 0;
    return mosaic->pattern->place[variable];
}

static int owner_of(const Mosaic *mosaic, PetscInt variable)
{
    return (int)((long long)place_of(mosaic, variable) * mosaic->job->size / mosaic->job->plant.n);
}

static void begin_piece(Mosaic *mosaic, Piece piece, PetscInt variable, PetscInt count, const PetscInt *members)
{
    const PetscInt number = mosaic->members.rows;
    if ((number & (number - 1)) == 0)
        mosaic->list = flint_realloc(mosaic->list, (2 * (size_t)number + 1) * sizeof *mosaic->list);
    piece.owner = owner_of(mosaic, variable);
    mosaic->list[number] = piece;
    mosaic->owned = piece.owner == mosaic->job->rank;
    for (PetscInt k = 0; k < count; k++)
        csr_push(&mosaic->members, members[k], 0);
    csr_end_row(&mosaic->members);
}

static Piece piece_of(PieceKind kind, PetscInt mode, int sign)
{
    return (Piece){(signed char)kind, (signed char)mode, (signed char)sign, 0};
}

static void add_squares(Mosaic *mosaic, PetscInt mode, int sign, PetscInt count, const PetscInt *variables)
{
    const slong *partner = mosaic->job->plant.signs.partner;
    begin_piece(mosaic, piece_of(PIECE_SQUARES, mode, sign), *variables, count, variables);
    for (PetscInt i = 0; i < count; i++)
        for (PetscInt j = 0; j <= i; j++) {
            const PetscInt a = variables[i], b = variables[j];
            add_entry(mosaic, mode, a, b, i == j ? sign / 2.0 : sign);
            end_variable(mosaic);
            if ((mode != POSITIVITY || mosaic->job->candidate) && partner[a] != b && partner[b] != a) {
                const PetscInt row = form_entries_find(&mosaic->equations, mode, a, b);
                mosaic->equations.list[row].covered = true;
            }
        }
}

static void add_product(Mosaic *mosaic, PetscInt mode, int sign, PetscInt first, PetscInt second)
{
    const Guard a = guard_of(&mosaic->job->plant, first), b = guard_of(&mosaic->job->plant, second);
    begin_piece(mosaic, piece_of(PIECE_PRODUCT, mode, sign), guard_variable(a, 0), 2, (PetscInt[]){first, second});
    for (PetscInt k = 0; k < a.count; k++)
        for (PetscInt l = 0; l < b.count; l++)
            add_entry(mosaic, mode, guard_variable(a, k), guard_variable(b, l), sign * a.value[k] * b.value[l]);
    end_variable(mosaic);
}

static void add_multiplier(Mosaic *mosaic, PetscInt mode, PetscInt wall)
{
    const Plant *plant = &mosaic->job->plant;
    begin_piece(mosaic, piece_of(PIECE_MULTIPLIER, mode, 1), plant->n + wall, 1, &wall);
    for (PetscInt k = plant->F.start[wall]; k < plant->F.start[wall + 1]; k++)
        add_velocity(mosaic, mode, plant->n + wall, plant->F.index[k],
                     plant->F.value[k] / pow(plant_stretch(plant, plant->n + wall), 2));
    end_variable(mosaic);
}

/* The walls that need no other states than these. Returns their number, at most `room`. */
static PetscInt find_walls(PetscInt *walls, PetscInt room, const Plant *plant, PetscInt count, const PetscInt *states)
{
    PetscInt found = 0;
    for (const PetscInt *state = states; state != states + count; state++)
        for (PetscInt k = plant->normals.start[*state]; k < plant->normals.start[*state + 1] && found < room; k++) {
            const Guard wall = guard_of(plant, plant->normals.index[k]);
            PetscInt inside = 0;
            for (PetscInt l = 0; wall.index[0] == *state && l < wall.count; l++)
                for (PetscInt other = 0; other < count; other++)
                    inside += states[other] == wall.index[l];
            if (inside == wall.count)
                walls[found++] = plant->normals.index[k];
        }
    return found;
}

/* Products of two signs are left to the slacks, but for those that make up P. */
static void add_products(Mosaic *mosaic, PetscInt mode, PetscInt count, const PetscInt *walls)
{
    const Plant *plant = &mosaic->job->plant;
    const bool in_function = mode == POSITIVITY && !mosaic->job->candidate;
    for (PetscInt a = 0; a < count; a++) {
        const bool is_sign = plant->signs.partner[plant->n + walls[a]] >= 0;
        for (PetscInt b = 0; b < count; b++) {
            if (b < a && (in_function || !is_sign || plant->signs.partner[plant->n + walls[b]] < 0))
                add_product(mosaic, mode, 1, walls[a], walls[b]);
            if (mode != POSITIVITY && !is_sign && mosaic->live[walls[b]])
                add_product(mosaic, mode, 1, walls[a], plant->m + walls[b]);
        }
        if (mode != POSITIVITY && !is_sign)
            add_product(mosaic, mode, -1, walls[a], plant->m + walls[a]);
    }
}

static bool is_too_large(const Mosaic *mosaic)
{
    return BYTES_PER_EQUATION * (double)mosaic->equations.count / mosaic->job->size >
               mosaic->job->group->memory_limit ||
           mosaic->equations.count > PETSC_MAX_INT / 64;
}

/* An instability function need not be positive, so it is a difference of blocks. */
static void add_cliques(Mosaic *mosaic, PetscInt mode, const Csr *cliques)
{
    const Job *job = mosaic->job;
    PetscInt variables[SMALL_MOST_ORDER], walls[SMALL_MOST_ORDER];
    for (PetscInt c = 0; c < cliques->rows && !is_too_large(mosaic); c++) {
        PetscInt count = csr_length(cliques, c);
        memcpy(variables, cliques->index + cliques->start[c], count * sizeof *variables);
        const PetscInt wall_count = find_walls(walls, SMALL_MOST_ORDER - count, &job->plant, count, variables);
        for (PetscInt k = 0; mode != POSITIVITY && k < wall_count; k++)
            if (mosaic->live[walls[k]])
                variables[count++] = job->plant.n + walls[k];
        add_squares(mosaic, mode, 1, count, variables);
        if (mode == POSITIVITY && job->anchor)
            add_squares(mosaic, mode, -1, count, variables);
        else
            add_products(mosaic, mode, wall_count, walls);
    }
}

/* An entry outside the cliques gets a block of order 2, and one between two signs may have a surplus. */
static void complete_equations(Mosaic *mosaic)
{
    const bool *nonnegative = mosaic->job->plant.signs.nonnegative;
    for (PetscInt row = 0; row < mosaic->equations.count; row++) {
        const FormEntry entry = mosaic->equations.list[row];
        if (!entry.covered && entry.mode != ANCHOR)
            add_squares(mosaic, entry.mode, 1, 1 + (entry.a != entry.b), (PetscInt[]){entry.a, entry.b});
        if (entry.mode != ANCHOR && (entry.a == entry.b || !nonnegative[entry.a] || !nonnegative[entry.b]))
            continue;
        begin_piece(mosaic, piece_of(PIECE_SLACK, entry.mode, 1), entry.a, 0, NULL);
        if (mosaic->owned)
            csr_push(&mosaic->terms, row, entry.mode == ANCHOR ? 1 : -1);
        end_variable(mosaic);
    }
}

/* A multiplier that only meets its own state drops out: their product is 0. */
static void find_live_walls(Mosaic *mosaic)
{
    const Job *job = mosaic->job;
    const Csr *cliques = &mosaic->pattern->function;
    bool *coupled = ZEROS(bool, job->plant.n);
    for (PetscInt c = 0; c < cliques->rows; c++)
        for (PetscInt k = cliques->start[c]; k < cliques->start[c + 1]; k++)
            coupled[cliques->index[k]] |= csr_length(cliques, c) > 1;
    for (PetscInt i = 0; job->candidate && i < job->plant.n; i++)
        coupled[i] = csr_length(&job->given, i) > 1;
    for (PetscInt wall = 0; wall < job->plant.m; wall++)
        mosaic->live[wall] = !plant_wall_clamps(&job->plant, wall) || coupled[guard_of(&job->plant, wall).index[0]];
    flint_free(coupled);
}

static void add_pieces(Mosaic *mosaic)
{
    const Job *job = mosaic->job;
    for (PetscInt i = 0; job->candidate && i < job->plant.n; i++)
        for (PetscInt k = job->given.start[i]; k < job->given.start[i + 1] && job->given.index[k] <= i; k++)
            add_to_function(mosaic, i, job->given.index[k], job->given.value[k] / (job->given.index[k] == i ? 2 : 1));
    add_cliques(mosaic, POSITIVITY, &mosaic->pattern->function);
    for (PetscInt mode = job->first_mode; mode < job->first_mode + job->mode_count; mode++) {
        add_cliques(mosaic, mode, &mosaic->pattern->decrease);
        for (PetscInt wall = 0; wall < job->plant.m; wall++)
            if (mosaic->live[wall])
                add_multiplier(mosaic, mode, wall);
    }
}

/* Numbers the equations by the place of their first variable, and so through the ranks in turn. */
static void deal_equations(Mosaic *mosaic)
{
    const FormEntries *equations = &mosaic->equations;
    const PetscInt n = mosaic->job->plant.n;
    PetscInt *next = ZEROS(PetscInt, n + 1 + equations->count), *number = next + n + 1, first = 0;
    for (PetscInt row = 0; row < equations->count; row++) {
        const int owner = owner_of(mosaic, equations->list[row].a);
        next[place_of(mosaic, equations->list[row].a) + 1]++;
        first += owner < mosaic->job->rank;
        mosaic->problem.rows += owner == mosaic->job->rank;
    }
    for (PetscInt place = 0; place < n; place++)
        next[place + 1] += next[place];
    mosaic->problem.rhs = mosaic->rhs = ZEROS(double, mosaic->problem.rows);
    for (PetscInt row = 0; row < equations->count; row++) {
        number[row] = next[place_of(mosaic, equations->list[row].a)]++;
        if (number[row] >= first && number[row] < first + mosaic->problem.rows)
            mosaic->rhs[number[row] - first] = equations->list[row].rhs;
    }
    for (PetscInt k = 0; k < csr_count(&mosaic->terms); k++)
        mosaic->terms.index[k] = number[mosaic->terms.index[k]];
    flint_free(next);
}

PetscErrorCode mosaic_init(Mosaic *mosaic, const Job *job, const Pattern *pattern, bool *fits)
{
    BlockProblem *problem = &mosaic->problem;

    PetscFunctionBeginUser;
    *mosaic = (Mosaic){.job = job, .pattern = pattern, .live = ZEROS(bool, job->plant.m)};
    csr_init(&mosaic->members, 0);
    csr_init(&mosaic->terms, 0);
    find_live_walls(mosaic);
    add_pieces(mosaic);
    *fits = !is_too_large(mosaic);
    if (!*fits)
        PetscFunctionReturn(0);
    complete_equations(mosaic);
    deal_equations(mosaic);
    job->outcome->rows = mosaic->equations.count;
    job->outcome->unknowns = 0;
    form_entries_clear(&mosaic->equations);
    problem->comm = job->group->comm;
    problem->orders = mosaic->orders = ZEROS(PetscInt, mosaic->members.rows);
    for (PetscInt piece = 0; piece < mosaic->members.rows; piece++) {
        job->outcome->unknowns += small_size((int)piece_order(mosaic, piece));
        if (mosaic->list[piece].owner == job->rank)
            mosaic->orders[problem->block_count++] = piece_order(mosaic, piece);
    }
    problem->columns = (Columns){mosaic->terms.rows, mosaic->terms.start, mosaic->terms.index, mosaic->terms.value};
    PetscCall(columns_tidy(&problem->columns, 0));
    PetscFunctionReturn(0);
}

void mosaic_clear(Mosaic *mosaic)
{
    flint_free(mosaic->list);
    csr_clear(&mosaic->members);
    form_entries_clear(&mosaic->equations);
    flint_free(mosaic->live);
    csr_clear(&mosaic->terms);
    flint_free(mosaic->orders);
    flint_free(mosaic->rhs);
}
