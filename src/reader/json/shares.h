/* The outline's pass on several threads. The text is cut into shares. A thread cannot know the
 * state at the start of its share, so it guesses, and notes each run that it then measures. The one
 * true pass follows, and jumps over every run that starts where it stands and in its state. So a
 * wrong guess costs only time. */
#ifndef SDTF_JSON_SHARES_H
#define SDTF_JSON_SHARES_H

#include "reader/json/marks.h"
#include "reader/json/text.h"

typedef struct sdtf_shares sdtf_shares;

/* Measures ahead, into the outline's marks. `*out` is NULL if one thread will do; sdtf_free it. */
sdtf_status sdtf_shares_run(const sdtf_text *text, const sdtf_outline *outline, sdtf_shares **out,
                            sdtf_error *error);

/* As sdtf_outline_measure to the end of the text. Each call starts after the last one's result. */
const char *sdtf_shares_measure(const sdtf_shares *all, const char *at, sdtf_mark *state);

#endif
