#include "report/page.h"

#include <flint/fmpq_mat.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_ORDER = 16 };

static const struct {
    const char *begin;
    const char *before[2]; /* the first entry of a row, and any other */
    const char *between_rows;
    const char *end;
    int width; /* in characters */
} layouts[NOTATIONS] = {
    [NOTATION_HTML] = {"<table class=\"matrix\">", {"<tr><td>", "<td>"}, "\n", "</table>", 96},
    [NOTATION_TEX] =
        {"\\left[\\begin{array}{*{16}{r}}\n", {"    ", " & "}, " \\\\[2pt]\n", "\n  \\end{array}\\right]", 62},
    [NOTATION_TEXT] = {"", {"[", "  "}, "]\n      ", "]", 94},
};

/* Returns the width of the whole. */
static int measure_columns(int *widths, const Page *page, const fmpq_mat_t matrix)
{
    int total = 0;
    for (slong j = 0; j < fmpq_mat_ncols(matrix); j++) {
        widths[j] = 0;
        for (slong i = 0; i < fmpq_mat_nrows(matrix); i++) {
            const int width = formula_number_width(page->notation, fmpq_mat_entry(matrix, i, j));
            widths[j] = FLINT_MAX(widths[j], width);
        }
        total += widths[j] + 2;
    }
    return total;
}

static void write_entry(const Page *page, const fmpq_t value, int width)
{
    char *text;
    size_t size;
    FILE *memory = open_memstream(&text, &size);
    formula_write_number(memory, page->notation, value);
    fclose(memory);
    fprintf(page->stream, "%*s", page->notation == NOTATION_TEXT ? width + 1 : 0, text);
    free(text);
}

static bool has_room(int *widths, const Page *page, const fmpq_mat_t matrix)
{
    return FLINT_MAX(fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix)) <= MOST_ORDER &&
           measure_columns(widths, page, matrix) <= layouts[page->notation].width;
}

static void say_size(Page *page, const char *name, slong rows, slong columns)
{
    page_end(page);
    page_say(page, "$%s$ is %ld by %ld", name, (long)rows, (long)columns);
}

void page_dense_matrix(Page *page, const char *name, const fmpq_mat_t matrix)
{
    int widths[MOST_ORDER];
    if (!has_room(widths, page, matrix)) {
        say_size(page, name, fmpq_mat_nrows(matrix), fmpq_mat_ncols(matrix));
        page_say(page, ", and too large to show.");
        page_end(page);
        return;
    }
    page_formula(page, "%s", name);
    for (slong i = 0; i < fmpq_mat_nrows(matrix); i++) {
        fputs(i == 0 ? layouts[page->notation].begin : layouts[page->notation].between_rows, page->stream);
        for (slong j = 0; j < fmpq_mat_ncols(matrix); j++) {
            fputs(layouts[page->notation].before[j > 0], page->stream);
            write_entry(page, fmpq_mat_entry(matrix, i, j), widths[j]);
        }
    }
    fputs(layouts[page->notation].end, page->stream);
    page_end(page);
}

/* Returns false, and initialises nothing, for a matrix that no page could show. */
static bool init_dense(fmpq_mat_t dense, const SparseMatrix *matrix)
{
    if (FLINT_MAX(matrix->rows, matrix->columns) > MOST_ORDER)
        return false;
    fmpq_mat_init(dense, matrix->rows, matrix->columns);
    sparse_matrix_get_dense(dense, matrix);
    return true;
}

bool page_fits(const Page *page, const SparseMatrix *matrix)
{
    int widths[MOST_ORDER];
    fmpq_mat_t dense;
    if (!init_dense(dense, matrix))
        return false;
    const bool fits = has_room(widths, page, dense);
    fmpq_mat_clear(dense);
    return fits;
}

void page_matrix(Page *page, const char *name, const SparseMatrix *matrix)
{
    fmpq_mat_t dense;
    if (init_dense(dense, matrix)) {
        page_dense_matrix(page, name, dense);
        fmpq_mat_clear(dense);
        return;
    }
    say_size(page, name, matrix->rows, matrix->columns);
    page_say(page, ", with %ld nonzero entries.", (long)sparse_matrix_count(matrix));
    page_end(page);
}
