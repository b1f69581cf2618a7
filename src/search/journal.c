#include "search/journal.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/file.h"
#include "proof/checker.h"
#include "search/record.h"

enum { JOURNAL_FORMAT = 1, LONGEST_NAME = 96 };

static const char NODE_PREFIX[] = "node-", HEADER_NAME[] = "checkpoint.json";

static void node_path(char path[PATH_MAX], const Lattice *lattice, const Node *node)
{
    char name[LONGEST_NAME];
    record_name(name, sizeof name, node);
    snprintf(path, PATH_MAX, "%s/%s%s.json", lattice->settings.checkpoint, NODE_PREFIX, name);
}

/* Takes over the document. Once the search runs, a file that cannot be written is no longer the user's mistake. */
static bool write_document(const char *path, json_t *document, Error *error)
{
    const bool ok = result_write(path, document, error);
    json_decref(document);
    if (!ok)
        error->kind = ERROR_RUNTIME;
    return ok;
}

static json_t *read_document(const char *path, Error *error)
{
    json_error_t cause;
    json_t *document = json_load_file(path, JSON_REJECT_DUPLICATES, &cause);
    if (!document) {
        error_set(error, ERROR_INPUT, "%s is damaged: %s", path, cause.text);
    } else if (json_integer_value(json_object_get(document, "format")) != JOURNAL_FORMAT) {
        error_set(error, ERROR_INPUT, "%s is not of checkpoint format %d", path, JOURNAL_FORMAT);
        json_decref(document);
        return NULL;
    }
    return document;
}

static bool make_folder(const char *path, Error *error)
{
    struct stat status;
    if (stat(path, &status) == 0)
        return S_ISDIR(status.st_mode) || error_set(error, ERROR_INPUT, "the checkpoint %s is not a folder", path);
    if (mkdir(path, 0777) == 0 || errno == EEXIST)
        return true;
    return error_set(error, errno == ENOSPC || errno == EDQUOT ? ERROR_RUNTIME : ERROR_INPUT,
                     "cannot create the checkpoint folder %s: %s", path, strerror(errno));
}

static bool make_folders(const char *folder, Error *error)
{
    for (const char *slash = folder; (slash = strchr(slash + 1, '/'));) {
        char parent[PATH_MAX];
        snprintf(parent, sizeof parent, "%.*s", (int)(slash - folder), folder);
        if (!make_folder(parent, error))
            return false;
    }
    return make_folder(folder, error);
}

static bool holds_nodes(const char *folder)
{
    DIR *listing = opendir(folder);
    bool found = false;
    for (const struct dirent *file; listing && !found && (file = readdir(listing));)
        found = !strncmp(file->d_name, NODE_PREFIX, strlen(NODE_PREFIX)) || !strcmp(file->d_name, JOURNAL_STEPS);
    if (listing)
        closedir(listing);
    return found;
}

/* The header of a solve may spell the same system in another way. */
static bool check_header(const char *folder, const json_t *stored, const json_t *header, const System *system,
                         Error *error)
{
    if (!system || !json_object_get(stored, "system"))
        return json_equal(stored, header) ||
               error_set(error, ERROR_INPUT,
                         "the checkpoint %s is of another system, box or command; choose another folder", folder);
    System *other = system_from_json(json_object_get(stored, "system"), error);
    if (!other)
        return error_locate(error, "%s/%s", folder, HEADER_NAME);
    const bool same = system_equal(other, system);
    system_destroy(other);
    return same ||
           error_set(error, ERROR_INPUT, "the checkpoint %s is of another system; choose another folder", folder);
}

static bool open_folder(const char *folder, json_t *header, const System *system, Error *error)
{
    if (!*folder || strlen(folder) >= PATH_MAX - 2 * LONGEST_NAME)
        return error_set(error, ERROR_INPUT, "the name of the checkpoint folder is empty or too long");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", folder, HEADER_NAME);
    if (!make_folders(folder, error) || !output_probe(path, error))
        return false;
    if (access(path, F_OK) == 0) {
        json_t *stored = read_document(path, error);
        const bool same = stored && check_header(folder, stored, header, system, error);
        json_decref(stored);
        return same;
    }
    if (holds_nodes(folder))
        return error_set(error, ERROR_INPUT, "%s is missing, so the nodes beside it may be of another system", path);
    return write_document(path, json_incref(header), error);
}

bool journal_open(const Lattice *lattice, Error *error)
{
    json_t *header = json_pack("{si so}", "format", JOURNAL_FORMAT, "system", system_to_json(lattice->system));
    const bool ok = open_folder(lattice->settings.checkpoint, header, lattice->system, error);
    json_decref(header);
    return ok;
}

bool journal_open_for(const char *folder, const json_t *subject, Error *error)
{
    json_t *header = json_pack("{si}", "format", JOURNAL_FORMAT);
    json_object_update(header, (json_t *)subject);
    const bool ok = open_folder(folder, header, NULL, error);
    json_decref(header);
    return ok;
}

static double group_memory(const Lattice *lattice)
{
    return floor(lattice->settings.memory_limit * lattice->settings.group_size);
}

/* The box for which a region is chosen; NULL without one, and for any other node. */
static json_t *box_of(const Lattice *lattice, const Entry *entry)
{
    return entry->node.method == METHOD_REGION ? record_box(&lattice->settings.box) : NULL;
}

static bool is_of_another_box(const json_t *document, const Lattice *lattice, const Entry *entry)
{
    json_t *box = box_of(lattice, entry);
    const bool other = box && !json_equal(box, json_object_get(document, "box"));
    json_decref(box);
    return other;
}

bool journal_save(const Lattice *lattice, const Entry *entry, json_t *certificate, Error *error)
{
    char path[PATH_MAX];
    node_path(path, lattice, &entry->node);
    return write_document(path,
                          json_pack("{si so sb so so* sO*}", "format", JOURNAL_FORMAT, "node", record_create(entry),
                                    "converge", lattice->settings.converge, "group_memory",
                                    record_number(group_memory(lattice)), "box", box_of(lattice, entry), "certificate",
                                    certificate),
                          error);
}

static bool is_outdated(const json_t *document, const Lattice *lattice, const Entry *entry)
{
    if (entry->outcome.status == NODE_TOO_LARGE)
        return group_memory(lattice) > json_number_value(json_object_get(document, "group_memory"));
    return entry->node.method != METHOD_RAYS && lattice->settings.converge &&
           !json_is_true(json_object_get(document, "converge"));
}

static JournalFinding interpret(const json_t *document, const Lattice *lattice, Entry *entry, Error *error)
{
    if (!record_read(entry, json_object_get(document, "node"))) {
        error_set(error, ERROR_INPUT, "it holds no outcome of this node");
        return JOURNAL_DAMAGED;
    }
    if (is_outdated(document, lattice, entry) || is_of_another_box(document, lattice, entry))
        return JOURNAL_ABSENT;
    if (entry->outcome.status == NODE_PROVED) {
        json_t *certificate = json_object_get(document, "certificate");
        if (!checker_accepts(certificate, lattice->system, error))
            return JOURNAL_DAMAGED;
        entry->outcome.certificate = json_incref(certificate);
    }
    return JOURNAL_FOUND;
}

JournalFinding journal_load(const Lattice *lattice, Entry *entry, Error *error)
{
    char path[PATH_MAX];
    node_path(path, lattice, &entry->node);
    if (access(path, F_OK) != 0)
        return JOURNAL_ABSENT;
    json_t *document = read_document(path, error);
    if (!document)
        return JOURNAL_DAMAGED;
    const JournalFinding finding = interpret(document, lattice, entry, error);
    json_decref(document);
    if (finding == JOURNAL_DAMAGED)
        error_locate(error, "%s is damaged", path);
    return finding;
}
