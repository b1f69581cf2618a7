#include "input/matlab.h"

#ifdef CONELYAP_MATIO

#include <matio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "input/binary.h"

/* libmatio reports damage only through its log, and may still return the variable. Its log takes no context. */
static _Thread_local bool damaged;

static void note_damage(int level, char *message) // NOLINT(readability-non-const-parameter)
{
    (void)message;
    damaged |= level == MATIO_LOG_LEVEL_ERROR || level == MATIO_LOG_LEVEL_CRITICAL;
}

static bool refuse_damage(Error *error)
{
    return error_set(error, ERROR_INPUT, "the MAT-file is damaged or cut short");
}

static bool is_numeric(const matvar_t *variable)
{
    return variable->class_type >= MAT_C_SPARSE && variable->class_type <= MAT_C_UINT64;
}

/* The names in the file, and the variable to read. */
typedef struct {
    char names[300];
    char chosen[64];
    bool by_name;
    int matrices;
} Contents;

static void list_contents(Contents *contents, mat_t *file, const char *wanted)
{
    size_t used = 0;
    for (matvar_t *variable; !damaged && (variable = Mat_VarReadNextInfo(file)); Mat_VarFree(variable)) {
        const char *name = variable->name ? variable->name : "";
        if (used < sizeof contents->names)
            used += snprintf(contents->names + used, sizeof contents->names - used, "%s%s", used ? ", " : "", name);
        contents->matrices += is_numeric(variable);
        if (strcmp(name, wanted) == 0 || (is_numeric(variable) && !contents->by_name))
            snprintf(contents->chosen, sizeof contents->chosen, "%s", name);
        contents->by_name |= strcmp(name, wanted) == 0;
    }
}

static BinaryType type_of(const matvar_t *variable)
{
    const enum matio_types type = variable->data_type;
    const bool is_signed = type == MAT_T_INT8 || type == MAT_T_INT16 || type == MAT_T_INT32 || type == MAT_T_INT64;
    const char kind = type == MAT_T_DOUBLE || type == MAT_T_SINGLE ? 'f' : is_signed ? 'i' : 'u';
    return (BinaryType){kind, (int)Mat_SizeOf(type), __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__};
}

/* By compressed columns. */
static bool add_sparse(Grid *grid, const mat_sparse_t *sparse, BinaryType type)
{
    if ((slong)sparse->njc != grid->columns + 1 || !sparse->jc)
        return refuse_damage(grid->reader->error);
    for (slong j = 0; j < grid->columns; j++) {
        if (sparse->jc[j] > sparse->jc[j + 1] || sparse->jc[j + 1] > FLINT_MIN(sparse->nir, sparse->ndata))
            return refuse_damage(grid->reader->error);
        for (slong k = sparse->jc[j]; k < (slong)sparse->jc[j + 1]; k++)
            if ((slong)sparse->ir[k] >= grid->rows ? !refuse_damage(grid->reader->error)
                                                   : !binary_add(grid, sparse->ir[k], j, sparse->data, k, type))
                return false;
    }
    return true;
}

/* The size is checked before the data are read. */
static bool begin(Grid *grid, const matvar_t *info, const char *name)
{
    Error *error = grid->reader->error;
    if (!is_numeric(info))
        return error_set(error, ERROR_INPUT,
                         "%s is not a matrix; save one by itself, as in  A = sys.A; save plant.mat A", name);
    if (info->isComplex)
        return error_set(error, ERROR_INPUT, "%s is complex, but the matrix must be real", name);
    if (info->rank != 2)
        return error_set(error, ERROR_INPUT, "%s has %d dimensions, but a matrix has 2", name, info->rank);
    const slong rows = (slong)FLINT_MIN(info->dims[0], INT32_MAX), columns = (slong)FLINT_MIN(info->dims[1], INT32_MAX);
    return grid_begin(grid, rows, columns, info->class_type == MAT_C_SPARSE ? 0 : (double)rows * (double)columns);
}

static bool add_data(Grid *grid, const matvar_t *variable)
{
    const BinaryType type = type_of(variable);
    if (!grid->rows)
        return true;
    if (damaged || !variable->data || !binary_type_is_known(type))
        return refuse_damage(grid->reader->error);
    if (variable->class_type == MAT_C_SPARSE)
        return add_sparse(grid, variable->data, type);
    if (variable->nbytes < (size_t)(grid->rows * grid->columns * type.bytes))
        return refuse_damage(grid->reader->error);
    return binary_add_all(grid, variable->data, type, true);
}

static bool read_variable(Grid *grid, mat_t *file, const char *name)
{
    matvar_t *variable = Mat_VarReadInfo(file, name);
    if (!variable)
        return refuse_damage(grid->reader->error);
    const bool is_old_sparse = variable->class_type == MAT_C_SPARSE && Mat_GetVersion(file) == MAT_FT_MAT4;
    const bool ok =
        (!is_old_sparse ||
         error_set(grid->reader->error, ERROR_INPUT, "a sparse matrix of version 4 is not read; use  save -v7")) &&
        begin(grid, variable, name) &&
        (Mat_VarReadDataAll(file, variable) == 0 || refuse_damage(grid->reader->error)) && add_data(grid, variable);
    Mat_VarFree(variable);
    return ok;
}

static bool read_chosen(Grid *grid, mat_t *file, const char *path, const char *variable)
{
    Error *error = grid->reader->error;
    const char *wanted = variable ? variable : grid->shape.name;
    Contents contents = {0};
    list_contents(&contents, file, wanted);
    if (damaged)
        return refuse_damage(error);
    if (!contents.by_name && (variable || contents.matrices != 1))
        return error_set(error, ERROR_INPUT, "there is no variable %.40s among [%s]%s", wanted, contents.names,
                         contents.matrices
                             ? "; name a matrix after a colon, as in plant.mat:A"
                             : ", nor any matrix; save one by itself, as in  A = sys.A; save plant.mat A");
    if (!variable && contents.matrices > 1)
        reader_note(grid->reader, (Place){.origin = path}, "of the variables %s, only %s is read", contents.names,
                    wanted);
    return read_variable(grid, file, contents.chosen);
}

bool matlab_read(Grid *grid, const char *path, const char *variable)
{
    damaged = false;
    Mat_LogInitFunc("conelyap", (void *)note_damage); /* the message is const only in later releases */
    mat_t *file = Mat_Open(path, MAT_ACC_RDONLY);
    if (!file)
        return refuse_damage(grid->reader->error);
    const bool ok = read_chosen(grid, file, path, variable);
    Mat_Close(file);
    return ok;
}

#else

bool matlab_read(Grid *grid, const char *path, const char *variable)
{
    (void)path;
    (void)variable;
    return error_set(grid->reader->error, ERROR_INPUT,
                     "this build has no libmatio, so it reads no MAT-files; save the matrix as CSV");
}

#endif
