#include "io/dialect.h"

#include "base/names.h"
#include "io/sniff.h"
#include "json/outline.h"

#include <string.h>

enum {
    ONLY_SDTF = 1 << 0,
    SDTF_OR_GLTF = 1 << 1,
    ONLY_GLTF = 1 << 2,
    GS_GEOMETRY = 1 << 3,
    GS_METADATA = 1 << 4,
    GS_DRAFT_PART = 1 << 5,
    GS_FILETYPE = 1 << 6,
    ANY_KEY = 1 << 7
};

static const struct {
    const char *key;
    unsigned evidence;
} keys[] = {
    {"chunks", ONLY_SDTF},        {"items", ONLY_SDTF},          {"typeHints", ONLY_SDTF},
    {"attributes", ONLY_SDTF},    {"asset", SDTF_OR_GLTF},       {"nodes", SDTF_OR_GLTF},
    {"accessors", SDTF_OR_GLTF},  {"bufferViews", SDTF_OR_GLTF}, {"buffers", SDTF_OR_GLTF},
    {"scenes", ONLY_GLTF},        {"meshes", ONLY_GLTF},         {"geom", GS_GEOMETRY},
    {"attribs", GS_GEOMETRY},     {"metadata", GS_METADATA},     {"geometry", GS_DRAFT_PART},
    {"semantics", GS_DRAFT_PART},
};

typedef struct survey {
    const char *end;
    unsigned evidence;
    sdtf_names names;
} survey;

static unsigned evidence_of(const sdtf_string *key)
{
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (sdtf_string_equals(key, keys[i].key))
            return keys[i].evidence;
    return 0;
}

/* Looks at the key that follows `opener`, so that a key which settles the matter is seen before
 * its value, perhaps most of the file, is crossed. */
static void peek(survey *seen, const char *at, char opener)
{
    at = sdtf_sniff_past_space(at, seen->end);
    if (at == seen->end || *at != opener)
        return;
    at = sdtf_sniff_past_space(at + 1, seen->end);
    if (at == seen->end || *at++ != '"')
        return;
    const char *quote = memchr(at, '"', (size_t)(seen->end - at));
    if (quote)
        seen->evidence |= evidence_of(&(sdtf_string){at, (size_t)(quote - at), false});
}

static bool mentions(const char *begin, const char *end, const char *words)
{
    return memmem(begin, (size_t)(end - begin), words, strlen(words)) != NULL;
}

static sdtf_status weigh(void *user, const sdtf_string *key, const char *begin, const char *end,
                         sdtf_error *error)
{
    (void)error;
    survey *seen = user;
    unsigned evidence = evidence_of(key);
    if (evidence == GS_METADATA &&
        (mentions(begin, end, "\"gs-json\"") || mentions(begin, end, "\"mobius\"")))
        evidence |= GS_FILETYPE;
    seen->evidence |= evidence | ANY_KEY;
    sdtf_names_add(&seen->names, key);
    peek(seen, end, ',');
    bool surely_gs = seen->evidence & GS_FILETYPE && seen->evidence & (GS_GEOMETRY | GS_DRAFT_PART);
    return surely_gs || seen->evidence & ONLY_SDTF ? SDTF_END : SDTF_OK;
}

sdtf_status sdtf_json_dialect(const sdtf_text *text, sdtf_format *out, sdtf_error *error)
{
    *out = SDTF_FORMAT_JSON;
    survey seen = {.end = text->data + text->size};
    peek(&seen, text->data, '{');
    sdtf_error fault;
    sdtf_status status =
        seen.evidence & ONLY_SDTF ? SDTF_END : sdtf_root_members(text, weigh, &seen, &fault);
    if (status == SDTF_ERROR_MEMORY)
        return sdtf_set_error(error, status, fault.cause);
    if (seen.evidence & ONLY_SDTF)
        return SDTF_OK;
    if (seen.evidence & ONLY_GLTF)
        return SDTF_FAIL(error, SDTF_ERROR_FORMAT,
                         "not an sdTF file: it looks like a glTF (.gltf)");
    if (seen.evidence & SDTF_OR_GLTF)
        return SDTF_OK;
    if (seen.evidence & (GS_FILETYPE | GS_GEOMETRY) ||
        (seen.evidence & GS_METADATA && seen.evidence & GS_DRAFT_PART))
        *out = SDTF_FORMAT_GS_JSON;
    else if (status == SDTF_OK && seen.evidence & ANY_KEY)
        return SDTF_FAIL(error, SDTF_ERROR_FORMAT,
                         "not an sdTF file: it is other JSON, with the keys %s", seen.names.text);
    return SDTF_OK;
}
