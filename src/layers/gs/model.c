/* What a model is as a whole, and the names of its levels and types. */
#include "layers/gs/model.h"

#include "layers/geometry/math/vectors.h"

static const struct {
    const char *name, *noun;
} levels[SDTF_GS_LEVELS] = {
    {"points", "point"}, {"vertices", "vertex"}, {"edges", "edge"},
    {"wires", "wire"},   {"faces", "face"},      {"objects", "object"},
};

const char *const sdtf_gs_level_keys[] = {"points", "vertices", "edges", "wires",
                                          "faces",  "objs",     NULL};

const char *sdtf_gs_level_name(sdtf_gs_level level)
{
    return (unsigned)level < SDTF_GS_LEVELS ? levels[level].name : NULL;
}

const char *sdtf_gs_level_noun(sdtf_gs_level level)
{
    return levels[level].noun;
}

const char *sdtf_gs_type_name(uint32_t type)
{
    static const struct {
        uint32_t type;
        const char *name;
    } types[] = {
        {SDTF_GS_POLYMESH, "polymesh"},
        {SDTF_GS_POLYLINE, "polyline"},
        {SDTF_GS_ACORN, "acorn"},
        {SDTF_GS_RAY, "ray"},
        {SDTF_GS_PLANE, "plane"},
        {SDTF_GS_CIRCLE, "circle"},
        {SDTF_GS_ELLIPSE, "ellipse"},
        {SDTF_GS_NURBS_CURVE, "nurbs-curve"},
        {SDTF_GS_BEZIER_CURVE, "bezier-curve"},
        {SDTF_GS_NURBS_SURFACE, "nurbs-surface"},
        {SDTF_GS_BEZIER_SURFACE, "bezier-surface"},
    };
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (types[i].type == type)
            return types[i].name;
    return "unknown";
}

const char *sdtf_gs_data_type_name(sdtf_gs_data_type type)
{
    static const char *const names[] = {"any",      "string",   "number",   "boolean",
                                        "string[]", "number[]", "boolean[]"};
    return (size_t)type < sizeof names / sizeof *names ? names[type] : NULL;
}

bool sdtf_gs_fits(const sdtf_value *value, sdtf_gs_data_type type)
{
    static const sdtf_kind kinds[] = {SDTF_STRING, SDTF_NUMBER, SDTF_BOOLEAN};
    if (type == SDTF_GS_ANY || value->kind == SDTF_NULL)
        return true;
    if (type < SDTF_GS_STRINGS)
        return value->kind == kinds[type - SDTF_GS_STRING];
    sdtf_iterator elements = sdtf_value_iterate(value);
    for (sdtf_value element; sdtf_iterator_next(&elements, NULL, &element);)
        if (element.kind != kinds[type - SDTF_GS_STRINGS] && element.kind != SDTF_NULL)
            return false;
    return value->kind == SDTF_ARRAY;
}

/* sdTF has no type for an elliptical arc, or for axes that span no plane. */
sdtf_type sdtf_gs_item_type(const sdtf_gs_object *object, const sdtf_gs_frame *frame)
{
    if (object->faces.count != 0)
        return SDTF_TYPE_JSON;
    if (object->type == SDTF_GS_POLYLINE)
        return object->wires.count == 1 && object->vertices.count > 1 ? SDTF_TYPE_POLYLINE
                                                                      : SDTF_TYPE_JSON;
    if (object->vertices.count != 1 || !frame)
        return SDTF_TYPE_JSON;
    if (object->type <= SDTF_GS_RAY)
        return object->type == SDTF_GS_RAY ? SDTF_TYPE_RAY : SDTF_TYPE_POINT3D;
    if (sdtf_length(sdtf_cross(sdtf_unit(frame->axes[0]), sdtf_unit(frame->axes[1]))) == 0)
        return SDTF_TYPE_JSON;
    if (object->type == SDTF_GS_PLANE)
        return SDTF_TYPE_PLANE;
    if (object->type == SDTF_GS_ELLIPSE)
        return !frame->has_angles || sdtf_sweep_of(frame->angles) == 360 ? SDTF_TYPE_ELLIPSE
                                                                         : SDTF_TYPE_JSON;
    return frame->has_angles ? SDTF_TYPE_ARC : SDTF_TYPE_CIRCLE;
}

sdtf_index sdtf_gs_count(const sdtf_gs_model *model, sdtf_gs_level level)
{
    return (unsigned)level < SDTF_GS_LEVELS ? model->counts[level] : 0;
}

void sdtf_gs_get_info(const sdtf_gs_model *model, sdtf_gs_info *out)
{
    *out = model->info;
}

sdtf_status sdtf_gs_no_such(const char *noun, sdtf_index index, size_t count, sdtf_error *error)
{
    return SDTF_FAIL(error, SDTF_ERROR_RANGE, "%s %u does not exist: there are %s", noun, index,
                     sdtf_grouped(count).text);
}

uint64_t sdtf_gs_visit_limit(const sdtf_gs_model *model)
{
    uint64_t limit = model->text.context->options.limits.max_visits;
    return limit ? limit : UINT64_C(1000000) + model->text.size;
}
