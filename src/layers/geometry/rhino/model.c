#include "layers/geometry/rhino/model.h"

#include "layers/geometry/math/transforms.h"
#include "layers/geometry/shape/shape.h"
#include "reader/values/spellings.h"

#include <stdio.h>

#define MAGIC "3D Geometry File Format "
#define LAYER_TABLE 0x10000011U
#define BLOCK_TABLE 0x10000021U
#define OBJECT_TABLE 0x10000013U
#define LAYER_RECORD 0x20008050U
#define BLOCK_RECORD 0x20008076U
#define OBJECT_RECORD 0x20008070U
#define TABLE_END 0xffffffffU
#define LARGEST_SIZE (UINT64_C(1) << 62)

enum { HEADER_SIZE = 32, CACHE_LINE = 64 };

static rh_chunk chunk_from(const sdtf_3dm *model, sdtf_task *task, size_t offset)
{
    const uint8_t *file = model->file.data, *at = file + offset;
    return (rh_chunk){task, file, at, at, file + model->file.size, at, 0, 0, 0};
}

rh_chunk sdtf_3dm_record_at(const sdtf_3dm *model, sdtf_task *task, uint32_t object)
{
    rh_chunk rest = chunk_from(model, task, model->objects.data[object].offset);
    return sdtf_3dm_enter(&rest, OBJECT_RECORD);
}

static void prefetch(const sdtf_3dm *model, size_t offset, size_t size)
{
    for (size_t at = offset; at < offset + size && at < model->file.size; at += CACHE_LINE)
        SDTF_PREFETCH(model->file.data + at);
}

void sdtf_3dm_expect(const sdtf_3dm *model, uint32_t object)
{
    if (object < model->objects.count)
        prefetch(model, model->objects.data[object].offset, 2048);
}

/* ---- The tables. A record's faults go to its chunk's task, and lack of memory to `task`. ---- */

static void add_object(sdtf_3dm *model, sdtf_task *task, rh_chunk record)
{
    /* Its attributes and the next header lie at a record's end, and records tend to be alike. */
    prefetch(model,
             (size_t)(record.end - record.file) + 3 * (size_t)(record.end - record.start) -
                 4 * CACHE_LINE,
             8 * CACHE_LINE);
    sdtf_key id = sdtf_3dm_record_id(record);
    record.task->status = SDTF_OK; /* whoever reads the object meets that again */
    uint32_t number = (uint32_t)model->objects.count;
    if (rh_is_id(id) && sdtf_map_add(&model->object_ids, task, id, number) != number)
        id = (sdtf_key){0};
    rh_entry *entry = SDTF_EXTEND(task, model->objects, 1);
    if (entry)
        *entry = (rh_entry){.offset = (size_t)(record.start - record.file), .id = id};
}

static void add_layer(sdtf_3dm *model, sdtf_task *task, rh_chunk record)
{
    rh_chunk data = sdtf_3dm_object(&record).data;
    uint32_t minor = sdtf_3dm_version(&data, 1);
    rh_bytes(&data, 4);
    uint32_t number = rh_u32(&data);
    rh_bytes(&data, 12);
    rh_layer layer = {.color = rh_u32(&data)};
    rh_bytes(&data, 20);
    layer.name = rh_text(&data);
    sdtf_key id = {0};
    if (minor >= 6) {
        rh_bytes(&data, 18);
        id = rh_id(&data);
        layer.parent = rh_id(&data);
    }
    sdtf_3dm_leave(&data);
    if (!sdtf_task_ok(data.task))
        return;
    sdtf_map_add(&model->layer_numbers, task, (sdtf_key){0, number}, (uint32_t)model->layers.count);
    if (rh_is_id(id))
        sdtf_map_add(&model->layer_ids, task, id, (uint32_t)model->layers.count);
    SDTF_PUSH(task, model->layers, layer);
}

/* The layout since version 60. Each field of the component follows a byte that is 1 if it is set.
 */
static sdtf_key read_block(rh_chunk *data, rh_block *block)
{
    rh_chunk own = sdtf_3dm_enter_versioned(data, 1, NULL);
    rh_chunk component = sdtf_3dm_enter(&own, RH_COMPONENT);
    rh_bytes(&component, 8);
    rh_bytes(&component, rh_u8(&component) == 1 ? 12 : 0);
    sdtf_key id = rh_u8(&component) == 1 ? rh_id(&component) : (sdtf_key){0};
    for (int i = 0; i < 2; i++)
        rh_bytes(&component, rh_u8(&component) == 1 ? 4 : 0);
    block->name = rh_u8(&component) == 1 ? rh_text(&component) : (rh_list){0};
    sdtf_3dm_leave(&component);
    rh_bytes(&own, 4);
    sdtf_3dm_enter(&own, RH_PLAIN);
    for (int i = 0; i < 3; i++)
        rh_text(&own);
    rh_bytes(&own, RH_BOX);
    block->members = rh_u8(&own) ? rh_elements(&own, RH_ID) : (rh_list){0};
    sdtf_3dm_leave(&own);
    return id;
}

static void add_block(sdtf_3dm *model, sdtf_task *task, rh_chunk record)
{
    rh_chunk data = sdtf_3dm_object(&record).data;
    rh_block block = {.caller = SDTF_NONE};
    sdtf_key id;
    if (data.end - data.at >= 4 && sdtf_little32(data.at) == RH_PLAIN) {
        id = read_block(&data, &block);
    } else {
        sdtf_3dm_version(&data, 1);
        id = rh_id(&data);
        block.members = rh_elements(&data, RH_ID);
        block.name = rh_text(&data);
    }
    sdtf_3dm_leave(&data);
    if (!sdtf_task_ok(data.task))
        return;
    block.incomplete = block.members.count == 0;
    sdtf_map_add(&model->block_ids, task, id, (uint32_t)model->blocks.count);
    SDTF_PUSH(task, model->blocks, block);
}

static void read_table(sdtf_3dm *model, sdtf_task *task, rh_chunk table, sdtf_task *fault,
                       uint32_t type, void (*add)(sdtf_3dm *, sdtf_task *, rh_chunk))
{
    sdtf_task framing = {.context = task->context}, own = framing;
    table.task = &framing;
    for (rh_chunk record; sdtf_task_ok(task) &&
                          (record = sdtf_3dm_enter(&table, RH_ANY)).type != TABLE_END &&
                          sdtf_task_ok(&framing);) {
        record.task = &own;
        if (record.type == type)
            add(model, task, record);
        else
            RH_DAMAGED(&record, "a table holds a chunk of another type");
        sdtf_task_adopt(fault, own.status, &own.error);
        own.status = SDTF_OK;
    }
    sdtf_task_adopt(fault, framing.status, &framing.error);
}

/* The objects come last of the three, and their table's own length is not needed: of a file that is
 * cut among them, the rest is still of use. An empty table may be another whose type is damaged. */
static void read_tables(sdtf_3dm *model, sdtf_task *task)
{
    sdtf_task framing = {.context = task->context};
    bool met_objects = false;
    rh_chunk file = chunk_from(model, &framing, HEADER_SIZE);
    while (rh_more(&file) && sdtf_task_ok(task) && model->objects.count == 0) {
        size_t body = (size_t)(file.at - file.file) + RH_CHUNK_HEADER;
        if (body <= model->file.size && sdtf_little32(file.at) == OBJECT_TABLE) {
            met_objects = true;
            read_table(model, task, chunk_from(model, task, body), &model->object_fault,
                       OBJECT_RECORD, add_object);
        }
        file.start = file.at;
        rh_chunk table = sdtf_3dm_enter(&file, RH_ANY);
        if (table.type == LAYER_TABLE)
            read_table(model, task, table, &model->layer_fault, LAYER_RECORD, add_layer);
        else if (table.type == BLOCK_TABLE)
            read_table(model, task, table, &model->block_fault, BLOCK_RECORD, add_block);
    }
    file.task = &model->object_fault;
    if (!met_objects)
        RH_DAMAGED(&file, "the file is cut short before its objects, or a table's length is wrong");
}

/* ---- Blocks ---- */

const rh_layer *sdtf_3dm_layer(const sdtf_3dm *model, sdtf_task *task, const rh_record *record)
{
    uint32_t index = sdtf_map_get(&model->layer_numbers, (sdtf_key){0, record->layer});
    if (index == SDTF_NONE && task)
        sdtf_task_adopt(task, model->layer_fault.status, &model->layer_fault.error);
    return index == SDTF_NONE ? NULL : &model->layers.data[index];
}

sdtf_transform sdtf_3dm_transform(const rh_link *link)
{
    sdtf_transform out;
    for (size_t i = 0; i < 16; i++)
        out.rows[i % 4][i / 4] = rh_double_at(link->transform + 8 * i);
    return out;
}

/* Black is what every layer starts with, and what Grasshopper's has, so it counts as no colour. */
static rh_color color_of(const sdtf_3dm *model, const rh_record *record)
{
    if (record->color_source == RH_COLOR_OF_OBJECT)
        return record->color;
    const rh_layer *layer = sdtf_3dm_layer(model, NULL, record);
    return layer && layer->color & 0xffffff ? layer->color : RH_NO_COLOR;
}

rh_link sdtf_3dm_link(const sdtf_3dm *model, rh_record *record)
{
    rh_link link = {SDTF_NONE, NULL, color_of(model, record),
                    record->color_source == RH_COLOR_OF_PARENT};
    rh_chunk data = record->object.data;
    if (record->object.is.kind != RH_REFERENCE)
        return link;
    sdtf_3dm_version(&data, 1);
    uint32_t block = sdtf_map_get(&model->block_ids, rh_id(&data));
    link.transform = rh_bytes(&data, RH_TRANSFORM);
    sdtf_3dm_leave(&data);
    if (block == SDTF_NONE) {
        sdtf_task_adopt(data.task, model->block_fault.status, &model->block_fault.error);
        sdtf_3dm_fail(&data, SDTF_ERROR_NOT_FOUND, "its block is not in the 3dm file");
    }
    if (!link.transform || !sdtf_task_ok(data.task))
        return link;
    sdtf_transform transform = sdtf_3dm_transform(&link);
    if (sdtf_is_affine(&transform))
        link.block = block;
    else
        sdtf_3dm_fail(&data, SDTF_ERROR_UNSUPPORTED, "its transform is a perspective");
    return link;
}

/* The block that a block's next member stands for, if any. A member that cannot be read stands for
 * none, and tells why when it is drawn. */
static rh_block *link_member(sdtf_3dm *model, rh_block *block)
{
    uint32_t object = sdtf_map_get(
        &model->object_ids, rh_id_at(block->members.data + (size_t)RH_ID * block->members_done));
    block->incomplete |= object == SDTF_NONE;
    if (object == SDTF_NONE)
        return NULL;
    rh_entry *entry = &model->objects.data[object];
    if (!entry->linked) {
        sdtf_task ignored = {0};
        rh_record record;
        sdtf_3dm_record(sdtf_3dm_record_at(model, &ignored, object), &record);
        entry->link = sdtf_3dm_link(model, &record);
        entry->linked = true;
    }
    return entry->link.block == SDTF_NONE ? NULL : &model->blocks.data[entry->link.block];
}

/* One search in depth sizes up all blocks, so that one which multiplies is refused unopened. */
static void size_up(sdtf_3dm *model, uint32_t top)
{
    rh_block *blocks = model->blocks.data;
    for (uint32_t at = blocks[top].met ? SDTF_NONE : top; at != SDTF_NONE;) {
        rh_block *block = &blocks[at];
        block->met = true;
        if (!(block->open = block->members_done < block->members.count)) {
            at = block->caller;
            continue;
        }
        rh_block *inner = link_member(model, block);
        if (inner && !inner->met) {
            inner->caller = at;
            at = (uint32_t)(inner - blocks);
            continue;
        }
        block->members_done++;
        block->size += 1 + (inner ? inner->size : 0);
        block->size = block->size < LARGEST_SIZE ? block->size : LARGEST_SIZE;
        if (!inner)
            continue;
        block->depth = block->depth > inner->depth ? block->depth : inner->depth + 1;
        block->circle |= inner->open || inner->circle;
        block->incomplete |= inner->incomplete;
    }
}

/* ---- The whole ---- */

static void check_header(sdtf_task *task, sdtf_bytes file)
{
    size_t at = sizeof MAGIC - 1;
    bool known = file.size >= HEADER_SIZE && memcmp(file.data, MAGIC, at) == 0;
    unsigned version = 0;
    for (; known && at < HEADER_SIZE; at++) {
        known = file.data[at] == ' ' || (file.data[at] >= '0' && file.data[at] <= '9');
        version = version * 10 + (file.data[at] & 15U);
    }
    if (!known)
        sdtf_task_fail(task, SDTF_ERROR_FORMAT, "the bytes do not start as a 3dm file does");
    else if (version < 50)
        sdtf_task_fail(task, SDTF_ERROR_UNSUPPORTED,
                       "the 3dm file has version %u, and the oldest that can be read is 50; save "
                       "the model again in Rhino 5 or later",
                       version);
}

void sdtf_3dm_index(sdtf_3dm *model, sdtf_task *task, sdtf_bytes file)
{
    model->file = file;
    check_header(task, file);
    if (sdtf_task_ok(task))
        read_tables(model, task);
    for (uint32_t i = 0; i < model->blocks.count && sdtf_task_ok(task); i++)
        size_up(model, i);
}

size_t sdtf_3dm_size(const sdtf_3dm *model)
{
    return model->objects.capacity * sizeof(rh_entry) + model->layers.capacity * sizeof(rh_layer) +
           model->blocks.capacity * sizeof(rh_block) + atomic_load(&model->kept_size) +
           (model->object_ids.capacity + model->block_ids.capacity + model->layer_ids.capacity +
            model->layer_numbers.capacity) *
               sizeof(struct sdtf_map_slot);
}

void sdtf_3dm_free_kept(rh_kept *kept)
{
    for (size_t i = 0; kept && i < kept->count; i++)
        sdtf_shape_release(&kept->shapes[i]);
    sdtf_free(kept);
}

void sdtf_3dm_free(sdtf_3dm *model)
{
    for (size_t i = 0; i < model->objects.count; i++)
        sdtf_3dm_free_kept(atomic_load(&model->objects.data[i].kept));
    SDTF_FREE_ALL(model->objects.data, model->layers.data, model->blocks.data,
                  model->object_ids.slots, model->block_ids.slots, model->layer_ids.slots,
                  model->layer_numbers.slots);
}

/* ---- Ids ---- */

static uint32_t find_number(const sdtf_3dm *model, const sdtf_string *id)
{
    uint64_t number = 0;
    for (size_t i = 1; i < id->size && number < model->objects.count; i++)
        number = id->data[i] >= '0' && id->data[i] <= '9' ? 10 * number + (id->data[i] & 15U)
                                                          : UINT32_MAX;
    return id->size > 1 && *id->data == '#' && number < model->objects.count ? (uint32_t)number
                                                                             : SDTF_NONE;
}

uint32_t sdtf_3dm_find(const sdtf_3dm *model, sdtf_task *task, const sdtf_string *id,
                       uint32_t guess)
{
    sdtf_guid guid;
    sdtf_key key = {0};
    bool is_guid = sdtf_read_guid(id, &guid);
    for (int i = 0; is_guid && i < 8; i++)
        key = (sdtf_key){key.high << 8 | guid.bytes[i], key.low << 8 | guid.bytes[8 + i]};
    if (guess < model->objects.count && rh_is_id(key) &&
        sdtf_same_key(model->objects.data[guess].id, key))
        return guess;
    uint32_t object = is_guid ? sdtf_map_get(&model->object_ids, key) : find_number(model, id);
    if (object == SDTF_NONE) {
        sdtf_task_adopt(task, model->object_fault.status, &model->object_fault.error);
        sdtf_task_fail(task, SDTF_ERROR_NOT_FOUND,
                       "no object in the 3dm file has the accessor's id");
    }
    return object;
}

void sdtf_3dm_print_id(const sdtf_3dm *model, uint32_t object, char out[40])
{
    sdtf_key key = model->objects.data[object].id;
    sdtf_guid guid;
    for (int i = 0; i < 16; i++)
        guid.bytes[i] = (uint8_t)((i < 8 ? key.high : key.low) >> (56 - 8 * (i % 8)));
    if (rh_is_id(key))
        sdtf_print_guid(&guid, out);
    else
        snprintf(out, 40, "#%u", (unsigned)object);
}
