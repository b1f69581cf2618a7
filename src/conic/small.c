#include "conic/small.h"

#include <math.h>

enum { MOST_FULL = SMALL_MOST_ORDER * SMALL_MOST_ORDER };

bool small_cholesky(double *factor, int order, const double *x, double length, const double *dx, double shift)
{
    for (int i = 0, at = 0; i < order; i++) {
        const double *row = factor + at;
        for (int j = 0; j <= i; j++, at++) {
            const double *above = factor + small_size(j);
            double rest = x[at] + (dx ? length * dx[at] : 0);
            for (int k = 0; k < j; k++)
                rest -= row[k] * above[k];
            if (j == i && !(rest > shift && rest < INFINITY))
                return false;
            factor[at] = j == i ? sqrt(rest - shift) : rest / above[j];
        }
    }
    return true;
}

/* inv(L) replaces L row by row, and the inverse is the sum of the squares of its rows. */
void small_inverse(double *inverse, int order, const double *x)
{
    double factor[SMALL_MOST_SIZE];
    const bool definite = small_cholesky(factor, order, x, 0, x, 0);
    for (int k = 0; k < small_size(order); k++)
        inverse[k] = definite ? 0 : NAN;
    for (int i = 0; definite && i < order; i++) {
        double *row = factor + small_size(i);
        row[i] = 1 / row[i];
        for (int j = 0; j < i; j++) {
            double sum = 0;
            for (int k = j; k < i; k++)
                sum += row[k] * factor[small_size(k) + j];
            row[j] = -sum * row[i];
        }
        for (int a = 0, at = 0; a <= i; a++)
            for (int b = 0; b <= a; b++)
                inverse[at++] += row[a] * row[b];
    }
}

void small_unpack(double *full, int order, const double *x)
{
    for (int i = 0; i < order; i++)
        for (int j = 0; j <= i; j++)
            full[i * order + j] = full[j * order + i] = *x++;
}

/* a b' */
static void multiply(double *product, int order, const double *a, const double *b)
{
    for (int i = 0; i < order; i++)
        for (int j = 0; j < order; j++) {
            double sum = 0;
            for (int k = 0; k < order; k++)
                sum += a[i * order + k] * b[j * order + k];
            product[i * order + j] = sum;
        }
}

void small_add_product(double *out, int order, double weight, const double *a, const double *b, const double *c)
{
    if (order <= 1) {
        *out += weight * *a * *b * *c;
        return;
    }
    double left[MOST_FULL], right[MOST_FULL], half[MOST_FULL];
    small_unpack(left, order, a);
    small_unpack(right, order, b);
    multiply(half, order, left, right);
    small_unpack(right, order, c);
    multiply(left, order, half, right);
    for (int i = 0; i < order; i++)
        for (int j = 0; j <= i; j++)
            *out++ += weight / 2 * (left[i * order + j] + left[j * order + i]);
}
