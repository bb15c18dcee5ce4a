/* The chunks and nodes that the paths of lines name, on top of those of the base. */
#ifndef IMPORT_TREE_H
#define IMPORT_TREE_H

#include "programs/cli/import/records.h"

/* Set `job`, and zero the rest. */
typedef struct import_tree {
    import_job *job;
    render_buffer nodes; /* the first is the root, whose children are the chunks */
    import_keys by_name; /* a parent, a chunk's number and a name give a node */
    render_buffer key;
    sdtf_index reached;   /* by the walk through the base */
    size_t split, joined; /* nodes whose positions began anew */
} import_tree;

typedef struct import_place {
    sdtf_index node, item;
} import_place;

/* Adds the root, and the base's chunks and nodes. */
bool import_begin_tree(import_tree *tree);

/* The node for a line's `path`, an array. `chunk` and `position` may be SDTF_NONE. */
bool import_find_node(import_tree *tree, sdtf_index chunk, const sdtf_value *path,
                      sdtf_index position, sdtf_index *out);

/* Writes the nodes that have places below them, and those that the base has empty. */
bool import_write_tree(import_tree *tree, import_records *records, const import_place *places,
                       size_t count);

void import_free_tree(import_tree *tree);

#endif
