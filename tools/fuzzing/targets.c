/* libFuzzer's entry to each parser and to the checker. $FUZZ_TARGET chooses one; tools/fuzz builds and runs them. */
#include <stdlib.h>
#include <string.h>

#include "conic/sdpa.h"
#include "input/read.h"
#include "input/word.h"
#include "model/cone.h"
#include "model/polynomial.h"
#include "proof/checker.h"
#include "proof/result.h"

static void require(bool fact)
{
    if (!fact)
        abort();
}

static const char *written(const char *path, const char *bytes, size_t size)
{
    remove(path); /* truncating it would wait for the disk */
    FILE *file = fopen(path, "wb");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
    return path;
}

/* A refusal is for bad input, and what is accepted survives the way to a worker and to verify. */
static void read_system(const char *path)
{
    Error error;
    System *system = system_read(path, &error);
    if (!system) {
        require(error.kind == ERROR_INPUT);
        return;
    }
    json_t *json = system_to_json(system);
    System *copy = system_from_json(json, &error);
    require(copy && system_equal(system, copy));
    ConeGenerators generators;
    if (system->kind == SYSTEM_CONIC && cone_generators_init(&generators, system, &error)) {
        require(fmpq_mat_nrows(generators.lines) == system->n - system->rank);
        cone_generators_clear(&generators);
    }
    json_decref(json);
    system_destroy(copy);
    system_destroy(system);
}

static void fuzz_system(const char *bytes, size_t size)
{
    const ParameterBox box = {.low = {{1, 1}}, .high = {{2, 1}}};
    Error error;
    read_system(written("system.yaml", bytes, size));
    Family *family = family_read("system.yaml", NULL, 1, (char *[]){"k"}, &box, &error);
    if (family)
        family_destroy(family);
}

static void fuzz_matrix(const char *bytes, size_t size)
{
    static const char walls[] = "{parameters: {k: 2}, A: [-1 0; 0 -1], cone: {F: matrix.csv}}";
    read_system(written("matrix.csv", bytes, size));
    fuzz_system(walls, strlen(walls));
}

/* What is printed reads back as the same polynomial. */
static void fuzz_expression(const char *bytes, size_t size)
{
    Error error;
    System *system = system_parse("f: [0, 0, 0]", "fuzz", &error);
    Function function, again;
    function_init(&function, system);
    function_init(&again, system);
    char *text = strndup(bytes, size);
    if (function_parse(&function, text, system, &error)) {
        char *printed = polynomial_to_text(function.h, system->variables, system->ctx);
        require(function_parse(&again, printed, system, &error) && fmpq_mpoly_equal(function.h, again.h, system->ctx));
        free(printed);
    }
    free(text);
    function_clear(&again, system);
    function_clear(&function, system);
    system_destroy(system);
}

static void fuzz_sdpa(const char *bytes, size_t size)
{
    Sdpa sdpa;
    SdpaError error;
    if (sdpa_parse(&sdpa, bytes, size, &error))
        sdpa_clear(&sdpa);
}

static void fuzz_result(const char *bytes, size_t size)
{
    Error error;
    Result *result = result_read(written("result.json", bytes, size), &error);
    if (result && result->verdict != VERDICT_UNKNOWN && !checker_accepts(result->json, result->system, &error))
        require(error.kind == ERROR_REJECTED || error.kind == ERROR_INPUT);
    result_destroy(result);
}

int LLVMFuzzerTestOneInput(const char *bytes, size_t size)
{
    static const char *const names[] = {"system", "matrix", "expression", "sdpa", "result", NULL};
    static void (*const targets[])(const char *, size_t) = {fuzz_system, fuzz_matrix, fuzz_expression, fuzz_sdpa,
                                                            fuzz_result};
    static int chosen = -1;
    if (chosen < 0) {
        const char *name = getenv("FUZZ_TARGET");
        require(name && (chosen = word_find(name, names)) >= 0);
    }
    targets[chosen](bytes, size);
    return 0;
}
