/* Sentences and formulas, written once for the terminal, HTML and TeX. */
#ifndef CONELYAP_REPORT_PAGE_H
#define CONELYAP_REPORT_PAGE_H

#include "model/sparse_matrix.h"
#include "report/formula.h"

/* It starts with only its stream and its notation set. */
typedef struct {
    FILE *stream;
    Notation notation;
    bool in_math;
    bool in_paragraph;
    bool in_formula;
    bool at_line_start;
} Page;

/* Words of our own, never a user's. Mathematics stands between dollars as one types it, such as $V <= lambda^T x*$, and
 * may go on into the next call. A newline breaks the line in the terminal only. It opens a paragraph if none is open.
 */
void page_say(Page *page, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Ends the paragraph or the formula, if one is open. */
void page_end(Page *page);

/* The terminal has no headings. */
void page_heading(Page *page, const char *title);

/* Opens a formula on lines of its own, with "left =". All that follows is mathematics, until page_end. */
void page_formula(Page *page, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* These stand within mathematics. Long ones are cut short. */
void page_number(Page *page, const fmpq_t value);
void page_json_number(Page *page, const json_t *number);
void page_float(Page *page, double value);
void page_rough(Page *page, double value); /* to three digits */
void page_numbers(Page *page, const fmpq *values, slong count);
void page_floats(Page *page, const double *values, slong count);
void page_variables(Page *page, const System *system);

/* Within a formula. Returns whether all of its terms were shown. */
bool page_polynomial(Page *page, Polynomial polynomial);
slong page_most_terms(const Page *page);

/* Whether the page has room to show the matrix. */
bool page_fits(const Page *page, const SparseMatrix *matrix);

/* A formula "name = matrix", or if there is no room for that, a sentence on its size. */
void page_matrix(Page *page, const char *name, const SparseMatrix *matrix);
void page_dense_matrix(Page *page, const char *name, const fmpq_mat_t matrix);

/* The ending that makes a noun fit its count. */
static inline const char *plural(slong count)
{
    return count == 1 ? "" : "s";
}

#endif
