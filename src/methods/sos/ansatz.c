#include "methods/sos/ansatz.h"

#include <string.h>

#include "proof/squares.h"

/* Makes room for one more item, in an array whose room is a power of two. */
static void *reserve(void *items, slong used, size_t size)
{
    return used & (used - 1) ? items : flint_realloc(items, size * FLINT_MAX(2 * used, 1));
}

static void add_index(Ansatz *ansatz, slong index)
{
    ansatz->indices = reserve(ansatz->indices, ansatz->index_count, sizeof index);
    ansatz->indices[ansatz->index_count++] = index;
}

static const Span *span_of(Ansatz *ansatz, slong degree)
{
    const Condition *condition = ansatz->condition;
    Span *span = ansatz->spans + degree;
    if (span->keys)
        return span;
    monomials_init(&span->monomials, condition->variables, condition->weights, degree);
    span->keys = flint_malloc(span->monomials.count * sizeof *span->keys);
    for (slong i = 0; i < span->monomials.count; i++)
        span->keys[i] = key_of_monomial(monomial_at(&span->monomials, i), condition->variables);
    return span;
}

static void add_block(Ansatz *ansatz, const slong *factors, slong count, slong half_degree)
{
    Block block = {.span = span_of(ansatz, half_degree), .first = ansatz->index_count, .factor_count = (int)count};
    for (slong i = 0; i < count; i++) {
        add_index(ansatz, factors[i]);
        block.key += key_of_variable(factors[i]);
    }
    for (slong i = 0; i < block.span->monomials.count; i++)
        if (sparse_find(&ansatz->absorbed, block.key + 2 * block.span->keys[i]) < 0) {
            add_index(ansatz, i);
            block.order++;
        }
    if (block.order == 0)
        return;
    ansatz->blocks = reserve(ansatz->blocks, ansatz->block_count, sizeof block);
    ansatz->blocks[ansatz->block_count++] = block;
}

/* Adds a block for each set of nonnegative variables that begins with the `count` chosen and leaves an even degree. */
static void add_blocks(Ansatz *ansatz, slong *chosen, slong count, slong degree)
{
    const Condition *condition = ansatz->condition;
    if (degree % 2 == 0)
        add_block(ansatz, chosen, count, degree / 2);
    for (slong i = count ? chosen[count - 1] + 1 : condition->free; i < condition->variables && degree > 0; i++)
        if (condition->weights[i] <= degree) {
            chosen[count] = i;
            add_blocks(ansatz, chosen, count + 1, degree - condition->weights[i]);
        }
}

static void factor_init(Factor *factor, const fmpq_mpoly_t p, const Condition *condition)
{
    *factor = (Factor){.shift = shift_to_unit_size(p, condition->ctx)};
    sparse_set_exact(&factor->terms, p, factor->shift, condition->ctx);
}

static void add_sum(Ansatz *ansatz, Sum sum, slong degree)
{
    const Condition *condition = ansatz->condition;
    slong chosen[condition->variables];
    fmpq_mpoly_t product;
    fmpq_mpoly_init(product, condition->ctx);
    fmpq_mpoly_one(product, condition->ctx);
    for (int g = 0; g < sum.guard_count; g++)
        fmpq_mpoly_mul(product, product, condition->guards + sum.guards[g], condition->ctx);
    factor_init(&sum.product, product, condition);
    fmpq_mpoly_clear(product, condition->ctx);
    sum.first_block = ansatz->block_count;
    add_blocks(ansatz, chosen, 0, degree);
    sum.end_block = ansatz->block_count;
    ansatz->sums = reserve(ansatz->sums, ansatz->sum_count, sizeof sum);
    ansatz->sums[ansatz->sum_count++] = sum;
}

/* Each guard gets a full multiplier. A pair of guards gets one only where it is a single number. */
static void add_sums(Ansatz *ansatz)
{
    const Condition *condition = ansatz->condition;
    slong degrees[condition->guard_count + 1];
    add_sum(ansatz, (Sum){0}, ansatz->degree);
    for (int g = 0; g < condition->guard_count; g++) {
        degrees[g] = condition_degree_of(condition, condition->guards + g);
        if (degrees[g] <= ansatz->degree)
            add_sum(ansatz, (Sum){.guard_count = 1, .guards = {g}}, ansatz->degree - degrees[g]);
        for (int other = 0; other < g; other++)
            if (degrees[other] + degrees[g] == ansatz->degree)
                add_sum(ansatz, (Sum){.guard_count = 2, .guards = {other, g}}, 0);
    }
}

/* The multiples of every degree, since a block behind a guard has a lower one. */
static void absorb_multiples(Ansatz *ansatz, uint64_t key, slong degree)
{
    for (; degree >= 0; degree--) {
        const Span *span = span_of(ansatz, degree);
        for (slong i = 0; i < span->monomials.count; i++)
            sparse_add(&ansatz->absorbed, key + span->keys[i], 0);
    }
}

static void add_multipliers(Ansatz *ansatz)
{
    const Condition *condition = ansatz->condition;
    ansatz->multipliers = flint_calloc(condition->equality_count + 1, sizeof(Multiplier));
    for (slong e = 0; e < condition->equality_count; e++) {
        Multiplier *multiplier = ansatz->multipliers + e;
        const slong degree = ansatz->degree - condition_degree_of(condition, condition->equalities + e);
        factor_init(&multiplier->equality, condition->equalities + e, condition);
        if (multiplier->equality.terms.count == 1)
            absorb_multiples(ansatz, multiplier->equality.terms.keys[0], degree);
        else if (degree >= 0)
            multiplier->span = span_of(ansatz, degree);
    }
}

uint64_t block_key(const Ansatz *ansatz, const Block *block, int i, int j)
{
    const slong *members = block_members(ansatz, block);
    return block->key + block->span->keys[members[i]] + block->span->keys[members[j]];
}

static void add_rows(Ansatz *ansatz)
{
    const Condition *condition = ansatz->condition;
    const double most = monomials_count(condition->variables, condition->weights, ansatz->degree);
    ansatz->homes = flint_malloc((size_t)most * sizeof(Home));
    for (slong b = 0; b < ansatz->sums[0].end_block; b++) {
        for (int i = 0; i < ansatz->blocks[b].order; i++)
            for (int j = 0; j <= i; j++) {
                const uint64_t key = block_key(ansatz, ansatz->blocks + b, i, j);
                if (sparse_find(&ansatz->absorbed, key) >= 0)
                    continue;
                const int known = ansatz->rows.count, row = sparse_add(&ansatz->rows, key, 0);
                if (row == known || i == j)
                    ansatz->homes[row] = (Home){b, i, j};
            }
    }
}

void ansatz_init(Ansatz *ansatz, const Condition *condition, const Basis *basis, slong depth)
{
    *ansatz = (Ansatz){.condition = condition, .degree = squares_degree(condition, basis->r, basis->degree, depth)};
    ansatz->spans = flint_calloc(ansatz->degree + 1, sizeof(Span));
    add_multipliers(ansatz);
    add_sums(ansatz);
    add_rows(ansatz);
    form_map_init(&ansatz->form, &ansatz->rows, condition, basis, depth);
}

void ansatz_clear(Ansatz *ansatz)
{
    for (slong degree = 0; degree <= ansatz->degree; degree++) {
        monomials_clear(&ansatz->spans[degree].monomials);
        flint_free(ansatz->spans[degree].keys);
    }
    for (slong s = 0; s < ansatz->sum_count; s++)
        sparse_clear(&ansatz->sums[s].product.terms);
    for (slong e = 0; e < ansatz->condition->equality_count; e++)
        sparse_clear(&ansatz->multipliers[e].equality.terms);
    flint_free(ansatz->spans);
    flint_free(ansatz->indices);
    flint_free(ansatz->blocks);
    flint_free(ansatz->sums);
    flint_free(ansatz->multipliers);
    flint_free(ansatz->homes);
    sparse_clear(&ansatz->absorbed);
    sparse_clear(&ansatz->rows);
    form_map_clear(&ansatz->form);
}

int ansatz_row(const Ansatz *ansatz, uint64_t key)
{
    return sparse_find(&ansatz->rows, key);
}
