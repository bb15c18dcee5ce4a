/* A cursor that reads a model's JSON in one pass, with no tokens.
 *
 * It first runs on unchecked text, checks the grammar as it goes, and gives up at anything wrong or
 * unusual. The text is then checked as a whole and read again, and only that run explains. So a
 * good file is read once, and a bad one gets the same errors as any other JSON.
 *
 * The first failure is final: it moves the cursor to the end, where every loop stops. In a
 * validation a problem is no failure, so every function reads past the whole of a bad value. */
#ifndef SDTF_GS_READER_H
#define SDTF_GS_READER_H

#include "layers/gs/problems.h"
#include "reader/json/scan.h"

typedef struct gs_reader {
    const char *at, *end;
    sdtf_status status; /* on unchecked text, SDTF_ERROR_JSON means that it gave up */
    bool checked;
    bool frugal;      /* its tables are to stay small */
    bool null_is_nan; /* among numbers, as JavaScript writes NaN */
    uint64_t visits, max_visits;
    uint64_t omissions;    /* problems from GS_FIRST_OMISSION on */
    const sdtf_text *text; /* places errors; may be NULL */
    sdtf_context *context;
    gs_findings *findings; /* NULL unless this is a validation */
    sdtf_error *error;
} gs_reader;

/* Deeper than the format's own arrays and objects nest. */
enum { GS_STRUCTURE_DEPTH = 16 };

void sdtf_gs_stop(gs_reader *reader, sdtf_status status);

SDTF_COLD void sdtf_gs_problem(gs_reader *reader, gs_problem problem, const char *at,
                               const char *format, ...) SDTF_PRINTF(4, 5);

/* Reads past the value at the cursor, and reports that it is not `what`. */
SDTF_COLD void sdtf_gs_expected(gs_reader *reader, gs_problem problem, const char *what);

/* Counts entities that take no room in the text. False, and final, past the limit. */
bool sdtf_gs_visit(gs_reader *reader, uint32_t count, const char *at);

/* ---- Growing a table ---- */

bool sdtf_gs_grow(gs_reader *reader, sdtf_vector *vector, size_t size);

#define GS_PUSH(reader, vector, ...)                                                               \
    ((vector).count < (vector).capacity ||                                                         \
             sdtf_gs_grow(reader, &(vector).any, sizeof *(vector).data)                            \
         ? (void)((vector).data[(vector).count] = (__VA_ARGS__), (vector).count++)                 \
         : (void)0)

/* Zeroed numbers, or NULL after a failure. */
uint32_t *sdtf_gs_zeroes(gs_reader *reader, size_t count);

/* ---- Values ---- */

SDTF_INLINE char gs_peek(const gs_reader *reader)
{
    return SDTF_LIKELY(reader->at < reader->end) ? *reader->at : '\0';
}

/* Moves to a value that was passed earlier. */
void sdtf_gs_seek(gs_reader *reader, const char *at);

/* Any value; absent after a failure. */
sdtf_value sdtf_gs_value(gs_reader *reader);

/* Reads a null if one is next. */
SDTF_INLINE bool gs_null(gs_reader *reader)
{
    return SDTF_UNLIKELY(gs_peek(reader) == 'n') && sdtf_gs_value(reader).kind == SDTF_NULL;
}

/* Each reads one value. If it is not `what`, that is a problem, and the result false or absent. */
sdtf_string sdtf_gs_string(gs_reader *reader, const char *what);
bool sdtf_gs_integer(gs_reader *reader, int64_t least, const char *what, int64_t *out);

/* The same for a whole number from 0 up, however it is spelled; SDTF_NONE if it is none. */
SDTF_INLINE uint32_t gs_index(gs_reader *reader, const char *what)
{
    uint32_t index = 0;
    const char *after = sdtf_scan_index(reader->at, reader->end, &index);
    if (SDTF_LIKELY(after && after < reader->end && *after != '.' && (*after | 0x20) != 'e')) {
        reader->at = after;
        return index;
    }
    int64_t other = 0;
    return sdtf_gs_integer(reader, 0, what, &other) ? (uint32_t)other : SDTF_NONE;
}

/* An array of `least` to `most` numbers, finite but for `null_is_nan`. Returns how many; 0 after a
 * problem. */
uint32_t sdtf_gs_numbers(gs_reader *reader, uint32_t least, uint32_t most, const char *what,
                         double *out);

/* ---- Arrays: for (bool more = gs_enter(reader, "..."); more; more = gs_next(reader)) ---- */

/* sdtf_scan_next at the cursor, which is on the opening bracket if `first`. True at a value. */
SDTF_INLINE bool gs_step(gs_reader *reader, char closer, bool first, sdtf_string *name)
{
    const char *at = reader->at + first;
    sdtf_scan_result result = sdtf_scan_next(&at, reader->end, closer, first, name);
    reader->at = at;
    if (SDTF_UNLIKELY(result != SDTF_SCAN_MORE && result != SDTF_SCAN_CLOSED))
        sdtf_gs_stop(reader, SDTF_ERROR_JSON);
    return result == SDTF_SCAN_MORE;
}

/* To the first element. False, having read the value, if it is empty or no array. */
SDTF_INLINE bool gs_enter(gs_reader *reader, const char *what)
{
    if (SDTF_LIKELY(gs_peek(reader) == '['))
        return gs_step(reader, ']', true, NULL);
    sdtf_gs_expected(reader, GS_SHAPE_INVALID, what);
    return false;
}

/* From the end of an element to the next. False, having read the bracket, after the last. */
SDTF_INLINE bool gs_next(gs_reader *reader)
{
    return gs_step(reader, ']', false, NULL);
}

/* From the end of an element past the end of its array. Returns how many elements that passed. */
uint32_t sdtf_gs_skip_rest(gs_reader *reader);

/* How many arrays open at the cursor before anything else: 2 for [[0],1]. */
uint32_t sdtf_gs_nesting(const gs_reader *reader);

/* ---- Arrays whose elements have a meaning by position ---- */

typedef struct gs_tuple {
    const char *begin, *what;
    uint32_t read; /* elements so far */
    bool over;
} gs_tuple;

SDTF_INLINE gs_tuple gs_tuple_at(const gs_reader *reader, const char *what)
{
    return (gs_tuple){reader->at, what, 0, false};
}

/* To the next element, if there is one. */
SDTF_INLINE bool gs_optional(gs_reader *reader, gs_tuple *tuple)
{
    if (!tuple->over)
        tuple->over = !(tuple->read ? gs_next(reader) : gs_enter(reader, tuple->what));
    tuple->read += !tuple->over;
    return !tuple->over;
}

SDTF_COLD void sdtf_gs_wrong_length(gs_reader *reader, const char *begin, const char *what,
                                    uint32_t length);

/* The same, where it is a problem if there is none. */
SDTF_INLINE bool gs_element(gs_reader *reader, gs_tuple *tuple)
{
    if (tuple->over)
        return false;
    if (gs_optional(reader, tuple))
        return true;
    sdtf_gs_wrong_length(reader, tuple->begin, tuple->what, tuple->read);
    return false;
}

/* Past the end, where it is a problem if there are more. */
SDTF_INLINE void gs_leave(gs_reader *reader, gs_tuple *tuple)
{
    if (!gs_optional(reader, tuple))
        return;
    sdtf_gs_value(reader);
    sdtf_gs_wrong_length(reader, tuple->begin, tuple->what,
                         tuple->read + sdtf_gs_skip_rest(reader));
}

#endif
