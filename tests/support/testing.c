#include "support/testing.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static char scratch[] = "/tmp/conelyap-test-XXXXXX";

void assert_contains_at(const char *text, const char *part, const char *file, int line)
{
    if (!text || !strstr(text, part))
        fail_msg("%s:%d: '%s' is not in:\n%s", file, line, part, text ? text : "(null)");
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

static void remove_scratch_folder(void)
{
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void enter_scratch_folder(void)
{
    assert_non_null(mkdtemp(scratch));
    assert_int_equal(chdir(scratch), 0);
    atexit(remove_scratch_folder);
}

void write_text(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static char *read_and_close(FILE *file)
{
    assert_non_null(file);
    fseek(file, 0, SEEK_END);
    const size_t size = (size_t)ftell(file);
    char *text = calloc(size + 1, 1);
    rewind(file);
    assert_int_equal(fread(text, 1, size, file), size);
    fclose(file);
    return text;
}

char *read_text(const char *path)
{
    return read_and_close(fopen(path, "r"));
}

Run run(const char *format, ...)
{
    static char *texts[2];
    char *command;
    va_list arguments;
    va_start(arguments, format);
    assert_true(vasprintf(&command, format, arguments) >= 0);
    va_end(arguments);

    FILE *streams[2] = {tmpfile(), tmpfile()};
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        dup2(fileno(streams[0]), STDOUT_FILENO);
        dup2(fileno(streams[1]), STDERR_FILENO);
        if (freopen("/dev/null", "r", stdin))
            execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    free(command);
    for (int i = 0; i < 2; i++) {
        free(texts[i]);
        texts[i] = read_and_close(streams[i]);
    }
    return (Run){WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), texts[0], texts[1]};
}
