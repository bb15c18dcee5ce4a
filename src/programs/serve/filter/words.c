#include "programs/serve/filter/words.h"

#include "programs/common/text.h"
#include "programs/system/system.h"
#include "reader/base/utf8.h"

/* In place, so the few letters whose small form has another length stay as they are. */
static void fold(const serve_words *words, render_buffer *text)
{
    for (size_t at = 0; at < text->size; at++) {
        uint32_t code;
        char small[4], *here = text->data + at;
        *here = sdtf_ascii_lower(*here);
        size_t size =
            words->beyond_ascii ? sdtf_utf8_read(here, text->data + text->size, &code) : 0;
        if (size < 2)
            continue;
        if (sdtf_utf8_write(system_fold(code), small) == size)
            memcpy(here, small, size);
        at += size - 1;
    }
}

void serve_words_open(serve_words *words, const serve_texts *texts)
{
    *words = (serve_words){.every = (1U << texts->count) - 1};
    for (size_t i = 0; i < texts->count; i++)
        render_bytes(&words->all, texts->at[i], strlen(texts->at[i]) + 1);
    for (size_t at = 0; at < words->all.size; at++)
        words->beyond_ascii |= words->all.data[at] & 0x80;
    fold(words, &words->all);
}

void serve_words_close(serve_words *words)
{
    render_free(&words->all);
    render_free(&words->text);
}

uint32_t serve_words_in(serve_words *words, const sdtf_string *string)
{
    uint32_t found = 0;
    words->text.size = 0;
    if (words->every && string->size > 0)
        render_decoded(&words->text, string);
    fold(words, &words->text);
    for (size_t at = 0, bit = 0; at < words->all.size; bit++) {
        const char *word = words->all.data + at;
        size_t size = strlen(word);
        if (size == 0 ||
            (size <= words->text.size && memmem(words->text.data, words->text.size, word, size)))
            found |= 1U << bit;
        at += size + 1;
    }
    return found;
}
