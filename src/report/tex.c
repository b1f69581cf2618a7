/* A result in LaTeX. */
#include "report/words.h"

/* LaTeX sets \@nodocument to \relax once a document has begun. */
static const char OPENING[] =
    "% Written by conelyap. It compiles as it is, or by \\input in a document with \\usepackage{amsmath}.\n"
    "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax\n"
    "  \\def\\conelyapbegin{}\\def\\conelyapend{}\n"
    "\\else\n"
    "  \\def\\conelyapbegin{\\documentclass{article}\\usepackage{amsmath}\\begin{document}}\n"
    "  \\def\\conelyapend{\\end{document}}\n"
    "\\fi\n"
    "\\conelyapbegin\n"
    "\\begin{sloppypar}\n";

bool report_write_tex(FILE *stream, const Report *report, Error *error)
{
    (void)error;
    Page page = {.stream = stream, .notation = NOTATION_TEX};
    fputs(OPENING, stream);
    words_system(&page, report->system);
    page_say(&page, "The ");
    words_claim(&page, report->result, true);
    page_end(&page);
    words_provisos(&page, report->result);
    words_evidence(&page, report);
    fputs("\\end{sloppypar}\n\\conelyapend\n", stream);
    return true;
}
