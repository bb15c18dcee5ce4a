#include "reader/json/shares.h"

#include "reader/json/scan.h"
#include "reader/os/os.h"

enum {
    SHARES_A_THREAD = 4,
    SMALLEST_SHARE = 1 << 20,
    MOST_RUNS = 12, /* of a share; the true pass does the rest */
    GLANCE = 32 << 10,
    DEEPEST_GUESS = 8
};

/* From `from` to a closing bracket or, if that is NULL, to the end of the share. */
typedef struct run {
    const char *from, *closing;
    uint32_t state; /* at `from` */
    sdtf_mark after;
} run;

struct sdtf_shares {
    const sdtf_outline *outline;
    size_t text_size, share_size, count;
    atomic_size_t next;
    run runs[][MOST_RUNS];
};

static const char *start_of(const sdtf_shares *all, size_t share)
{
    return all->outline->text + (share < all->count ? share * all->share_size : all->text_size);
}

/* Two bets. A quote before a colon closes a string. And records are shorter than a glance, so the
 * least depth that it meets is that of their array. */
static uint32_t guess_state(const sdtf_outline *outline, const char *at, const char *end)
{
    end = end - at > GLANCE ? at + GLANCE : end;
    uint32_t state = at[-1] == '\\' && at[-2] != '\\' ? SDTF_MARK_ESCAPED : 0;
    const char *colon = at;
    while ((colon = memchr(colon, ':', (size_t)(end - colon))) &&
           (colon[-1] != '"' || colon[-2] == '\\'))
        colon++;
    sdtf_mark probe = {0, state + GLANCE * SDTF_MARK_LEVEL};
    outline->kernel->measure(at, colon ? colon : at, 0, &probe, NULL);
    state |= probe.state & SDTF_MARK_IN_STRING;
    while (state < DEEPEST_GUESS * SDTF_MARK_LEVEL &&
           outline->kernel->measure(at, end, 0, &(sdtf_mark){0, state}, NULL))
        state += SDTF_MARK_LEVEL;
    return state;
}

/* From the root's own level to just inside its next array or object; or to `end`. */
static const char *enter_next(const char *at, const char *end)
{
    while ((at = sdtf_skip_to_structure(at, end)) < end && (*at | 0x20) != '{')
        at = *at == '"' ? sdtf_skip_string(at, end) : end;
    return at + (at < end);
}

static void run_share(sdtf_shares *all, size_t share)
{
    const char *at = start_of(all, share), *end = start_of(all, share + 1);
    uint32_t state = share ? guess_state(all->outline, at, end) : 0;
    if (share == 0)
        at = enter_next(enter_next(at, end), end);
    for (run *each = all->runs[share]; each < all->runs[share] + MOST_RUNS && at < end; each++) {
        *each = (run){at, NULL, state, {0, state}};
        each->closing = sdtf_outline_measure(all->outline, at, end, &each->after);
        at = each->closing ? enter_next(each->closing + 1, end) : end;
        state = 0;
    }
}

static void work(void *shared, uint32_t worker)
{
    (void)worker;
    sdtf_shares *all = shared;
    for (size_t share; (share = atomic_fetch_add(&all->next, 1)) < all->count;)
        run_share(all, share);
}

sdtf_status sdtf_shares_run(const sdtf_text *text, const sdtf_outline *outline, sdtf_shares **out,
                            sdtf_error *error)
{
    *out = NULL;
    const sdtf_options *options = &text->context->options;
    size_t count =
        text->size / (options->flags & SDTF_FORCE_PAGED ? SDTF_SEGMENT_SIZE : SMALLEST_SHARE);
    if (count > (size_t)options->threads * SHARES_A_THREAD)
        count = (size_t)options->threads * SHARES_A_THREAD;
    if (options->threads == 1 || count < 2)
        return SDTF_OK;
    sdtf_status status;
    sdtf_shares *all = *out = sdtf_allocate_zeroed(
        text->context, 1, sizeof *all + count * sizeof *all->runs, &status, error);
    if (!all)
        return status;
    all->outline = outline;
    all->text_size = text->size;
    all->share_size = text->size / count / SDTF_SEGMENT_SIZE * SDTF_SEGMENT_SIZE;
    all->count = count;
    sdtf_os_run_parallel(count < options->threads ? (uint32_t)count : options->threads, work, all);
    return SDTF_OK;
}

const char *sdtf_shares_measure(const sdtf_shares *all, const char *at, sdtf_mark *state)
{
    const sdtf_outline *outline = all->outline;
    const char *closing = NULL;
    size_t share = (size_t)(at - outline->text) / all->share_size;
    for (share = share < all->count ? share : all->count - 1; !closing && share < all->count;
         at = start_of(all, ++share)) {
        const char *end = start_of(all, share + 1);
        const run *each = all->runs[share], *past = each + MOST_RUNS;
        while (each < past && (each->from != at || each->state != state->state))
            each++;
        if (each == past) {
            closing = sdtf_outline_measure(outline, at, end, state);
            continue;
        }
        closing = each->closing;
        size_t last = sdtf_segment_of(outline, closing ? closing : end);
        for (size_t segment = sdtf_segment_of(outline, at); segment < last; segment++)
            outline->marks[segment].commas += state->commas;
        *state = (sdtf_mark){state->commas + each->after.commas, each->after.state};
    }
    return closing;
}
