/* What an outline holds. outline.h makes and uses it. */
#ifndef SDTF_JSON_MARKS_H
#define SDTF_JSON_MARKS_H

#include "reader/json/kernels/kernel.h"

enum { SDTF_OUTLINE_MEMBERS = 12 };

typedef char sdtf_member_name[16];

typedef struct sdtf_member_outline {
    const char *begin, *end; /* of the value; NULL if the member is absent */
    uint32_t count;          /* of elements, if it is an array */
} sdtf_member_outline;

typedef struct sdtf_outline sdtf_outline;

/* For an outline whose marks are made as they are needed. Narrows the segments from `*first` to
 * `*last` to a few that hold a comma, and gives the mark of the new `*first`, with its neighbours
 * around it; NULL if those are not made. */
typedef const sdtf_mark *(*sdtf_narrow_fn)(const sdtf_outline *outline, uint32_t comma,
                                           size_t *first, size_t *last);

struct sdtf_outline {
    const sdtf_member_name *names;
    uint32_t name_count;
    sdtf_member_outline members[SDTF_OUTLINE_MEMBERS]; /* by name; of a repeated one, the last */
    const sdtf_kernel_code *kernel;
    const char *text;
    sdtf_mark *marks; /* for each segment of the text: the state at its end, inside a member */
    sdtf_narrow_fn narrow;
    void *narrow_user;
};

static inline size_t sdtf_segment_of(const sdtf_outline *outline, const char *at)
{
    return (size_t)(at - outline->text) / SDTF_SEGMENT_SIZE;
}

/* The kernel's pass, with the outline's marks if it has any. */
static inline const char *sdtf_outline_measure(const sdtf_outline *outline, const char *at,
                                               const char *end, sdtf_mark *state)
{
    if (!outline->marks)
        return outline->kernel->measure(at, end, 0, state, NULL);
    return outline->kernel->measure(at, end, (size_t)(at - outline->text) % SDTF_SEGMENT_SIZE,
                                    state, outline->marks + sdtf_segment_of(outline, at));
}

#endif
