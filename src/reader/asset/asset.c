#include "reader/asset/asset.h"

const sdtf_member_name sdtf_root_names[] = {"chunks",     "nodes",     "items",
                                            "attributes", "accessors", "bufferViews",
                                            "buffers",    "typeHints", "asset"};

const char *sdtf_array_name(sdtf_array array)
{
    return (unsigned)array < SDTF_ARRAY_COUNT ? sdtf_root_names[array] : NULL;
}

sdtf_index sdtf_count(const sdtf_asset *asset, sdtf_array array)
{
    return (unsigned)array < SDTF_ARRAY_COUNT ? asset->outline.members[array].count : 0;
}
