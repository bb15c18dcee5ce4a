#include "layers/geometry/rhino/object.h"

#define CLASS_ID 0x0002fffbU
#define CLASS_DATA 0x0002fffcU
#define CLASS_END 0x80027fffU
#define USER_DATA 0x00027ffdU
#define USER_DATA_HEADER 0x0002fff9U
#define RECORD_TYPE 0x82000071U
#define ATTRIBUTES 0x02008072U
#define ATTRIBUTES_USER_DATA 0x02000073U

/* A class has up to four ids: older versions of Rhino had others, and files keep them. */
static const struct {
    rh_class is;
    sdtf_key ids[4];
} classes[] = {
    {{RH_MESH, SDTF_TYPE_RHINO_MESH, "mesh"}, {{0x4ed7d4e4e94711d3, 0xbfe50010830122f0}}},
    {{RH_BREP, SDTF_TYPE_RHINO_BREP, "brep"},
     {{0x60b5dbc5e66011d3, 0xbfe40010830122f0},
      {0xf06fc243a32a4608, 0x9dd8a7d2c4ce2a36},
      {0x0705fdef3e2a11d4, 0x800e0010830122f0},
      {0x2d4cfedb3e2a11d4, 0x800e0010830122f0}}},
    {{RH_EXTRUSION, SDTF_TYPE_RHINO_EXTRUSION, "extrusion"},
     {{0x36f5317572b84d47, 0xbf1fb4e6fc24f4b9}}},
    {{RH_NURBS_CURVE, SDTF_TYPE_RHINO_NURBS_CURVE, "NURBS curve"},
     {{0x4ed7d4dde94711d3, 0xbfe50010830122f0},
      {0x5eaf11190b5111d4, 0xbffe0010830122f0},
      {0x76a709d5155011d4, 0x80000010830122f0}}},
    {{RH_LINE, SDTF_TYPE_RHINO_LINE_CURVE, "line"}, {{0x4ed7d4dbe94711d3, 0xbfe50010830122f0}}},
    {{RH_ARC, SDTF_TYPE_RHINO_ARC_CURVE, "arc"}, {{0xcf33be2a09b411d4, 0xbffb0010830122f0}}},
    {{RH_POLYLINE, SDTF_TYPE_RHINO_POLYLINE_CURVE, "polyline"},
     {{0x4ed7d4e6e94711d3, 0xbfe50010830122f0}}},
    {{RH_POLYCURVE, SDTF_TYPE_RHINO_POLY_CURVE, "polycurve"},
     {{0x4ed7d4e0e94711d3, 0xbfe50010830122f0}, {0xef638317154b11d4, 0x80000010830122f0}}},
    {{RH_ONE_POINT, SDTF_TYPE_RHINO_POINT, "point"}, {{0xc3101a1df15711d3, 0xbfe70010830122f0}}},
    {{RH_POINT_CLOUD, SDTF_TYPE_DATA, "point cloud"}, {{0x2488f347f8fa11d3, 0xbfec0010830122f0}}},
    {{RH_REFERENCE, SDTF_TYPE_DATA, "block instance"}, {{0xf9cfb638b9d44340, 0x87e3c56e7865d96a}}},
    {{RH_SUBD, SDTF_TYPE_RHINO_SUBD, "SubD"}, {{0xf09ba4d9455b42c3, 0xba3be6ccacef853b}}},
    {{RH_SURFACE, SDTF_TYPE_RHINO_NURBS_SURFACE, "NURBS surface"},
     {{0x4ed7d4dee94711d3, 0xbfe50010830122f0},
      {0x4760c8170be311d4, 0xbffe0010830122f0},
      {0xfa4fd4b5161311d4, 0x80000010830122f0}}},
    {{RH_SURFACE, SDTF_TYPE_RHINO_PLANE_SURFACE, "plane surface"},
     {{0x4ed7d4dfe94711d3, 0xbfe50010830122f0}}},
    {{RH_SURFACE, SDTF_TYPE_RHINO_REV_SURFACE, "revolved surface"},
     {{0xa16220d3163b11d4, 0x80000010830122f0}, {0x0a8401b64d344b99, 0x86151b4e723dc4e5}}},
    {{RH_SURFACE, SDTF_TYPE_RHINO_SURFACE, "sum surface"},
     {{0xc4cd5359446d4690, 0x9ff529059732472b}, {0x665f63312a664cce, 0x81d0b5eebd9b5417}}},
};

/* What a record says of an object whose class is none of those. */
static const struct {
    uint32_t bit;
    const char *name;
} shapeless[] = {{0x100, "light"},          {0x200, "annotation"},
                 {0x2000, "text dot"},      {0x8000, "detail view"},
                 {0x10000, "hatch"},        {0x20000, "morph control"},
                 {0x8000000, "NURBS cage"}, {0x20000000, "clipping plane"}};

static rh_class class_of(sdtf_key id)
{
    if (!rh_is_id(id))
        return (rh_class){RH_NULL, SDTF_TYPE_DATA, "empty object"};
    for (size_t i = 0; i < SDTF_COUNT(classes) * 4; i++)
        if (sdtf_same_key(classes[i / 4].ids[i % 4], id))
            return classes[i / 4].is;
    return (rh_class){RH_UNKNOWN, SDTF_TYPE_DATA, "object of an unknown class"};
}

rh_object sdtf_3dm_object(rh_chunk *outer)
{
    rh_chunk whole = sdtf_3dm_enter(outer, RH_CLASS), id = sdtf_3dm_enter(&whole, CLASS_ID);
    rh_object object = {.is = class_of(rh_id(&id))};
    sdtf_3dm_leave(&id);
    object.data = object.is.kind == RH_NULL ? id : sdtf_3dm_enter(&whole, CLASS_DATA);
    object.user_data = whole;
    return object;
}

/* Moves past the next chunk of a type, and gives that. Without one it is empty, and of type 0. */
static rh_chunk find_chunk(rh_chunk *list, uint32_t type)
{
    for (rh_chunk rest = *list; rh_more(&rest);) {
        rh_chunk next = sdtf_3dm_enter(&rest, RH_ANY);
        if (next.type == type) {
            *list = rest;
            return next;
        }
    }
    return rh_nothing_at(list);
}

sdtf_key sdtf_3dm_record_id(rh_chunk record)
{
    rh_chunk attributes = find_chunk(&record, ATTRIBUTES);
    return attributes.end - attributes.at > RH_ID ? rh_id_at(attributes.at + 1) : (sdtf_key){0};
}

/* The fields that differ from their defaults follow, each after its number, in rising order. */
static void read_attributes(rh_chunk *chunk, rh_record *out)
{
    enum {
        NAME = 1,
        URL = 2,
        RENDERING = 5,
        COLOR = 6,
        MODE = 12,
        COLOR_SOURCE = 13,
        IN_BLOCK = 3
    };
    static const uint8_t sizes[] = {
        [3] = 4, [4] = 4, [7] = 4, [8] = 8, [9] = 1, [10] = 4, [11] = 1};
    sdtf_3dm_version(chunk, 2);
    rh_bytes(chunk, RH_ID);
    out->layer = rh_u32(chunk);
    for (uint32_t field; (field = rh_u8(chunk)) != 0 && field <= COLOR_SOURCE;) {
        if (field == NAME)
            out->name = rh_text(chunk);
        else if (field == URL)
            rh_text(chunk);
        else if (field == RENDERING)
            sdtf_3dm_enter(chunk, RH_ANY);
        else if (field == COLOR)
            out->color = rh_u32(chunk);
        else if (field == MODE)
            out->in_block = (rh_u8(chunk) & 15) == IN_BLOCK;
        else if (field == COLOR_SOURCE)
            out->color_source = rh_u8(chunk);
        else
            rh_bytes(chunk, sizes[field]);
    }
    sdtf_3dm_leave(chunk);
}

void sdtf_3dm_record(rh_chunk record, rh_record *out)
{
    uint64_t type = sdtf_3dm_enter(&record, RECORD_TYPE).value;
    *out = (rh_record){.object = sdtf_3dm_object(&record), .layer = SDTF_NONE};
    for (size_t i = 0; out->object.is.kind == RH_UNKNOWN && i < SDTF_COUNT(shapeless); i++)
        if (type == shapeless[i].bit)
            out->object.is = (rh_class){RH_SHAPELESS, SDTF_TYPE_DATA, shapeless[i].name};
    rh_chunk attributes = sdtf_3dm_enter(&record, ATTRIBUTES);
    read_attributes(&attributes, out);
    out->user_data = find_chunk(&record, ATTRIBUTES_USER_DATA);
    out->intact = sdtf_task_ok(record.task);
    out->in_block &= out->intact;
}

bool sdtf_3dm_user_data(rh_chunk list, sdtf_key class_id, rh_chunk *out)
{
    while (rh_more(&list) && !(list.end - list.at >= 4 && sdtf_little32(list.at) == CLASS_END)) {
        rh_chunk each = sdtf_3dm_enter(&list, USER_DATA);
        if (rh_u8(&each) >> 4 == 1) /* older than any that is looked for */
            continue;
        rh_chunk header = sdtf_3dm_enter(&each, USER_DATA_HEADER);
        sdtf_key id = rh_id(&header);
        sdtf_3dm_leave(&header);
        if (sdtf_same_key(id, class_id)) {
            *out = sdtf_3dm_enter(&each, RH_PLAIN);
            return sdtf_task_ok(list.task);
        }
    }
    return false;
}
