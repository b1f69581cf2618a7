/* Users' text on a terminal. Inline, because the checker's program links nothing of this folder. */
#ifndef CONELYAP_REPORT_TEXT_SAFE_H
#define CONELYAP_REPORT_TEXT_SAFE_H

/* Replaces the control characters of ASCII, and those that UTF-8 writes as C2 80 to C2 9F, by '?'. */
static inline void text_make_safe(char *text)
{
    for (unsigned char *c = (unsigned char *)text; *c; c++) {
        if (c[0] == 0xC2 && c[1] >= 0x80 && c[1] <= 0x9F)
            c[0] = c[1] = '?';
        else if (*c < ' ' || *c == 0x7F)
            *c = '?';
    }
}

#endif
