#include "layers/table/arrow.h"

#include <string.h>

static void release_schema(struct ArrowSchema *schema)
{
    for (int64_t i = 0; i < schema->n_children; i++)
        if (schema->children[i]->release)
            schema->children[i]->release(schema->children[i]);
    sdtf_free(schema->private_data);
    schema->release = NULL;
}

/* The allocation holds the children, the pointers to them, and the name. */
static sdtf_status make_schema(sdtf_context *context, const char *format, const char *name,
                               size_t children, struct ArrowSchema *out, sdtf_error *error)
{
    sdtf_status status;
    size_t name_size = strlen(name) + 1;
    struct ArrowSchema *block = sdtf_allocate_zeroed(
        context, children * (sizeof *block + sizeof(void *)) + name_size, 1, &status, error);
    *out = (struct ArrowSchema){0};
    if (!block)
        return status;
    struct ArrowSchema **pointers = (struct ArrowSchema **)(block + children);
    for (size_t i = 0; i < children; i++)
        pointers[i] = &block[i];
    *out = (struct ArrowSchema){.format = format,
                                .name = memcpy((char *)(pointers + children), name, name_size),
                                .flags = ARROW_FLAG_NULLABLE,
                                .n_children = (int64_t)children,
                                .children = pointers,
                                .release = release_schema,
                                .private_data = block};
    return SDTF_OK;
}

sdtf_status sdtf_arrow_schema(sdtf_context *context, const sdtf_table *table,
                              struct ArrowSchema *out, sdtf_error *error)
{
    static const char *const formats[] = {
        [SDTF_COLUMN_NULL] = "n",   [SDTF_COLUMN_BOOLEAN] = "b", [SDTF_COLUMN_INT64] = "l",
        [SDTF_COLUMN_UINT64] = "L", [SDTF_COLUMN_DOUBLE] = "g",  [SDTF_COLUMN_NUMBERS] = "+l",
        [SDTF_COLUMN_TEXT] = "u"};
    sdtf_status status = make_schema(context, "+s", "", table->column_count, out, error);
    out->flags = 0;
    for (size_t i = 0; status == SDTF_OK && i < table->column_count; i++) {
        const sdtf_table_column *column = &table->columns[i];
        bool list = column->type == SDTF_COLUMN_NUMBERS;
        status = make_schema(context, formats[column->type], column->name, list, out->children[i],
                             error);
        if (status == SDTF_OK && list)
            status = make_schema(context, formats[SDTF_COLUMN_DOUBLE], "item", 0,
                                 out->children[i]->children[0], error);
    }
    if (status != SDTF_OK && out->release)
        out->release(out);
    return status;
}

static void release_array(struct ArrowArray *array)
{
    for (int64_t i = 0; i < array->n_children; i++)
        if (array->children[i]->release)
            array->children[i]->release(array->children[i]);
    for (int64_t i = 0; i < array->n_buffers; i++)
        sdtf_free((void *)array->buffers[i]);
    sdtf_free(array->private_data);
    array->release = NULL;
}

/* The allocation holds the children, the pointers to them, and those to the buffers. */
sdtf_status sdtf_arrow_array(sdtf_context *context, size_t buffers, size_t children,
                             struct ArrowArray *out, sdtf_error *error)
{
    sdtf_status status;
    struct ArrowArray *block = sdtf_allocate_zeroed(
        context, children * sizeof *block + (children + buffers) * sizeof(void *), 1, &status,
        error);
    *out = (struct ArrowArray){0};
    if (!block)
        return status;
    struct ArrowArray **pointers = (struct ArrowArray **)(block + children);
    for (size_t i = 0; i < children; i++)
        pointers[i] = &block[i];
    *out = (struct ArrowArray){.n_buffers = (int64_t)buffers,
                               .n_children = (int64_t)children,
                               .buffers = (const void **)(pointers + children),
                               .children = pointers,
                               .release = release_array,
                               .private_data = block};
    return SDTF_OK;
}
