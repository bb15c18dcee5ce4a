/* A few attributes are skimmed for. Otherwise the skeleton matches whole sets, and since their
 * names are in its joints, a run of sets with the same names looks them up once. */
#include "layers/table/rows.h"

#include <assert.h>

static sdtf_status make_room(sdtf_row_reader *reader, size_t attributes)
{
    sdtf_context *context = reader->table->asset->context;
    reader->cells.count = reader->fields.count = 1;
    sdtf_status status = sdtf_vector_reserve(context, &reader->cells.any, attributes,
                                             sizeof(sdtf_item), &reader->error);
    return status != SDTF_OK ? status
                             : sdtf_vector_reserve(context, &reader->fields.any, attributes,
                                                   sizeof(uint32_t), &reader->error);
}

sdtf_status sdtf_row_reader_start(sdtf_row_reader *reader, const sdtf_table_state *table)
{
    reader->table = table;
    reader->set = SDTF_NONE;
    sdtf_cursor_start(&reader->items, table->asset, SDTF_ITEMS);
    sdtf_skeleton_start(&reader->sets, table->asset, SDTF_ATTRIBUTES);
    sdtf_status status = make_room(reader, SDTF_MOST_WANTED);
    if (status != SDTF_OK)
        return status;
    reader->fields.data[0] = SDTF_FIELD_VALUE;
    size_t count = table->all_attributes ? 0 : table->by_name.count;
    if (count == 0 || count > SDTF_MOST_WANTED)
        return SDTF_OK;
    const char *names[SDTF_MOST_WANTED];
    for (uint32_t i = 0; i < count; i++) {
        reader->fields.data[1 + i] = SDTF_FIXED_FIELDS + i;
        names[i] = table->fields.data[SDTF_FIXED_FIELDS + i].name.data; /* as it was asked for */
    }
    return sdtf_attribute_reader_open_many(table->asset, names, count, &reader->few,
                                           &reader->error);
}

void sdtf_row_reader_end(sdtf_row_reader *reader)
{
    sdtf_attribute_reader_close(reader->few);
    SDTF_FREE_ALL(reader->cells.data, reader->fields.data, reader->hints);
}

/* A name in the asset's text is known by where it stands. */
static sdtf_status field_of(sdtf_row_reader *reader, const sdtf_string *name, uint32_t *out)
{
    size_t slot = (uintptr_t)name->data / 4 % SDTF_REMEMBERED_NAMES;
    sdtf_status status = SDTF_OK;
    if (reader->remembered[slot].name == name->data) {
        *out = reader->remembered[slot].field;
    } else if (reader->growing) {
        sdtf_os_lock(&reader->growing->lock);
        status = sdtf_field_add(reader->growing, name, out, &reader->error);
        sdtf_os_unlock(&reader->growing->lock);
    } else {
        *out = sdtf_field_find(reader->table, name);
    }
    reader->remembered[slot].name = name->data;
    reader->remembered[slot].field = *out;
    return status;
}

static sdtf_status read_plainly(sdtf_row_reader *reader)
{
    sdtf_attributes set;
    reader->fields_of_joints = false;
    sdtf_status status =
        sdtf_get_attributes(reader->table->asset, reader->set, &set, &reader->error);
    if (status != SDTF_OK || (status = make_room(reader, set.count)) != SDTF_OK)
        return status;
    reader->set_size = set.json.size;
    for (sdtf_attribute each; status == SDTF_OK && sdtf_attributes_next(&set, &each);) {
        status = field_of(reader, &each.name, &reader->fields.data[reader->cells.count]);
        reader->cells.data[reader->cells.count++] = each.item;
    }
    return status;
}

static sdtf_status read_whole_set(sdtf_row_reader *reader)
{
    sdtf_skeleton *sets = &reader->sets;
    sdtf_matched_set set;
    uint32_t room = (uint32_t)reader->cells.capacity - 1;
    assert(reader->fields.capacity == reader->cells.capacity);
    if (!sdtf_match_attributes(sets, reader->set, &set, reader->cells.data + 1, room) ||
        set.members > room)
        return read_plainly(reader);
    reader->cells.count = 1 + set.members;
    reader->set_size = set.json.size;
    if (SDTF_LIKELY(sets->distinct && reader->fields_of_joints))
        return SDTF_OK;
    if (!sdtf_matched_names_differ(sets, &set))
        return read_plainly(reader);
    sdtf_status status = SDTF_OK;
    uint32_t *field = reader->fields.data + 1;
    for (uint32_t i = 0; status == SDTF_OK && i < set.properties; i++) {
        sdtf_string name = sdtf_joint_name(sets->expected[i]);
        if (sets->expected[i]->attribute_opens)
            status = field_of(reader, &name, field++);
    }
    reader->fields_of_joints = true;
    return status;
}

static sdtf_status read_set(sdtf_row_reader *reader, sdtf_index set)
{
    const sdtf_table_state *table = reader->table;
    reader->set = set;
    reader->cells.count = 1;
    reader->set_size = 0;
    if (set == SDTF_NONE || (!table->all_attributes && table->by_name.count == 0))
        return SDTF_OK;
    if (!reader->few)
        return read_whole_set(reader);
    reader->cells.count += table->by_name.count;
    sdtf_status status =
        sdtf_attribute_reader_get(reader->few, set, reader->cells.data + 1, &reader->error);
    for (size_t i = 1; status == SDTF_OK && i < reader->cells.count; i++)
        reader->set_size += reader->cells.data[i].json.size;
    return status;
}

sdtf_status sdtf_read_row(sdtf_row_reader *reader, size_t row)
{
    const sdtf_asset *asset = reader->table->asset;
    reader->items.next = reader->table->rows.data[row].item;
    sdtf_status status = sdtf_cursor_item(&reader->items, reader->cells.data, &reader->error);
    if (status == SDTF_OK && reader->cells.data->attributes != reader->set)
        status = read_set(reader, reader->cells.data->attributes);
    if (status != SDTF_OK)
        return status;
    reader->visits += sdtf_visits_of(&reader->cells.data->json, reader->set_size);
    return sdtf_check_visits(asset, reader->visits, &reader->error);
}
