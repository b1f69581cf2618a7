#include "input/word.h"

#include <stdio.h>
#include <string.h>

enum { LONGEST_WORD = 40 };

static int folded(char c)
{
    if (c == '_' || c == ' ')
        return '-';
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours. */
static int edit_distance(const char *a, const char *b)
{
    const int rows = (int)strnlen(a, LONGEST_WORD), columns = (int)strnlen(b, LONGEST_WORD);
    int d[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= LONGEST_WORD; i++)
        d[i][0] = d[0][i] = i;
    for (int i = 1; i <= rows; i++)
        for (int j = 1; j <= columns; j++) {
            const int change = folded(a[i - 1]) != folded(b[j - 1]);
            d[i][j] = least(least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + change);
            if (i > 1 && j > 1 && folded(a[i - 1]) == folded(b[j - 2]) && folded(a[i - 2]) == folded(b[j - 1]))
                d[i][j] = least(d[i][j], d[i - 2][j - 2] + 1);
        }
    return d[rows][columns];
}

int word_find(const char *word, const char *const *words)
{
    for (int i = 0; words[i]; i++)
        if (edit_distance(word, words[i]) == 0)
            return i;
    return -1;
}

const char *word_nearest(const char *word, const char *const *words)
{
    const int length = (int)strnlen(word, LONGEST_WORD);
    const char *nearest = NULL;
    int best = least(length, 2 + length / 4); /* a word that must change whole is close to nothing */
    for (; *words; words++) {
        int distance = edit_distance(word, *words);
        if (length >= 3 && strncmp(word, *words, length) == 0) /* an abbreviation */
            distance = least(distance, 1);
        if (distance < best) {
            best = distance;
            nearest = *words;
        }
    }
    return nearest;
}

bool word_unknown(Error *error, const char *kind, const char *word, const char *const *words)
{
    const char *nearest = word_nearest(word, words);
    if (nearest)
        return error_set(error, ERROR_INPUT, "unknown %s '%.40s'; did you mean '%s'?", kind, word, nearest);
    char list[400] = "";
    for (size_t i = 0, used = 0; words[i] && used < sizeof list; i++) {
        const char *joint = words[i + 1] ? ", " : " or ";
        used += snprintf(list + used, sizeof list - used, "%s%s", i ? joint : "", words[i]);
    }
    return error_set(error, ERROR_INPUT, "unknown %s '%.40s'; use %s", kind, word, list);
}
