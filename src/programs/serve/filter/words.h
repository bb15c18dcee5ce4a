/* Looks for a few words in text, in any letter case. */
#ifndef SERVE_WORDS_H
#define SERVE_WORDS_H

#include "programs/common/buffer.h"
#include "programs/serve/target.h"

/* Zeroed, it has no words. A set of them is a mask, with a bit for each. */
typedef struct serve_words {
    render_buffer all, text; /* both folded; each word ends with a NUL */
    uint32_t every;
    bool beyond_ascii; /* else no other letter needs folding */
} serve_words;

void serve_words_open(serve_words *words, const serve_texts *texts);
void serve_words_close(serve_words *words);

/* Those that the string has. Memory has run out if `all` or `text` has a failure. */
uint32_t serve_words_in(serve_words *words, const sdtf_string *string);

#endif
