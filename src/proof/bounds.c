#include "proof/bounds.h"

#include "conditions/monomials.h"

bool bounds_allow_form(slong variables, const slong *weights, slong degree, Error *error)
{
    if (degree > PROOF_MAX_DEGREE)
        return error_set(error, ERROR_INPUT, "a form has degree %ld; the limit is %d", degree, PROOF_MAX_DEGREE);
    const double count = monomials_count(variables, weights, degree);
    if (count > PROOF_MAX_MONOMIALS)
        return error_set(error, ERROR_INPUT, "a form has %.3g monomials; the limit is %d", count, PROOF_MAX_MONOMIALS);
    return true;
}

bool bounds_allow_product(const fmpq_mpoly_t a, const fmpq_mpoly_t b, const fmpq_mpoly_ctx_t ctx, Error *error)
{
    const double count = (double)fmpq_mpoly_length(a, ctx) * (double)fmpq_mpoly_length(b, ctx);
    return count <= PROOF_MAX_COEFFICIENTS ||
           error_set(error, ERROR_INPUT, "a product has %.3g terms; the limit is %d", count, PROOF_MAX_COEFFICIENTS);
}
