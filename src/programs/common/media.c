#include "programs/common/media.h"

#include <string.h>
#include <strings.h>

/* Where a type or an extension is repeated, its first row is the usual spelling. */
static const struct {
    const char *type, *extension;
} media[] = {
    {RENDER_3DM, "3dm"},          {"model/vnd.sdtf", "sdtf"},     {"model/vnd.sdtf+json", "jsdtf"},
    {"model/gltf-binary", "glb"}, {"model/gltf+json", "gltf"},    {"model/obj", "obj"},
    {"model/mtl", "mtl"},         {"model/stl", "stl"},           {"model/3mf", "3mf"},
    {"model/step", "step"},       {"model/step", "stp"},          {"model/iges", "iges"},
    {"model/iges", "igs"},        {"model/vnd.usdz+zip", "usdz"}, {"image/png", "png"},
    {"image/jpeg", "jpg"},        {"image/jpeg", "jpeg"},         {"image/jpg", "jpg"},
    {"image/gif", "gif"},         {"image/bmp", "bmp"},           {"image/tiff", "tif"},
    {"image/tiff", "tiff"},       {"image/webp", "webp"},         {"image/avif", "avif"},
    {"image/ktx2", "ktx2"},       {"image/svg+xml", "svg"},       {"image/vnd.dwg", "dwg"},
    {"image/vnd.dxf", "dxf"},     {"application/json", "json"},   {"application/json", "gs"},
    {"application/xml", "xml"},   {"application/pdf", "pdf"},     {"application/zip", "zip"},
    {"application/gzip", "gz"},   {"text/plain", "txt"},          {"text/csv", "csv"},
    {"text/html", "html"},        {"text/markdown", "md"},        {"text/xml", "xml"},
};

const char *render_extension(const sdtf_string *content_type)
{
    char type[64];
    if (!content_type->data)
        return NULL;
    sdtf_string_decode(content_type, type, sizeof type);
    type[strcspn(type, "; \t")] = '\0';
    for (size_t i = 0; i < sizeof media / sizeof *media; i++)
        if (strcasecmp(type, media[i].type) == 0)
            return media[i].extension;
    return NULL;
}

const char *render_content_type(const char *name)
{
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; dot && i < sizeof media / sizeof *media; i++)
        if (strcasecmp(dot + 1, media[i].extension) == 0)
            return media[i].type;
    return NULL;
}
