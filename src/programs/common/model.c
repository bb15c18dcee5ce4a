#include "programs/common/model.h"

#include <string.h>

/* Whether it has the objects of a gs-JSON model, converted now or earlier. */
static bool is_model(const sdtf_asset *asset)
{
    sdtf_node chunk;
    sdtf_index first;
    sdtf_item item;
    sdtf_attribute number;
    return !sdtf_find_chunk(asset, "objects", &chunk, NULL) &&
           sdtf_indices_next(&chunk.items, &first) && !sdtf_get_item(asset, first, &item, NULL) &&
           !sdtf_find_attribute(asset, item.attributes, "gs:object", &number, NULL);
}

bool render_keep_to_objects(const sdtf_asset *asset, sdtf_filter *filter, const char *const *by,
                            size_t by_count)
{
    for (size_t i = 0; i < by_count; i++)
        if (strcmp(by[i], "chunk") == 0 || strcmp(by[i], "branch") == 0)
            return false;
    if (filter->chunk || filter->branch || sdtf_count(asset, SDTF_CHUNKS) < 2 || !is_model(asset))
        return false;
    filter->chunk = "objects";
    return true;
}
