#include "layers/write/base64.h"

static void encode_group(uint32_t group, char *out)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (int i = 0; i < 4; i++)
        out[i] = alphabet[group >> (18 - 6 * i) & 63];
}

sdtf_status sdtf_base64_encode(void *user, const void *data, size_t size, sdtf_error *error)
{
    sdtf_base64_encoder *encoder = user;
    const uint8_t *at = data, *end = at + size;
    while (at < end) {
        char text[4096];
        size_t used = 0;
        uint32_t group = encoder->group, count = encoder->count;
        while (at < end && used < sizeof text) {
            group = group << 8 | *at++;
            if (++count == 3) {
                encode_group(group, text + used);
                used += 4;
                count = 0;
            }
        }
        encoder->group = group;
        encoder->count = count;
        sdtf_spool_put(encoder->out, text, used);
    }
    return sdtf_task_result(&encoder->out->job->task, error);
}

void sdtf_base64_finish(sdtf_base64_encoder *encoder)
{
    if (encoder->count == 0)
        return;
    char text[4];
    size_t missing = 3 - encoder->count;
    encode_group(encoder->group << 8 * missing, text);
    memset(text + sizeof text - missing, '=', missing);
    sdtf_spool_put(encoder->out, text, sizeof text);
}
