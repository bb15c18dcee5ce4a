#include "layers/geometry/curved/track.h"

#define JUST_ENTERED 1e-4 /* of the range */

sdtf_curve_point sdtf_track_at(sdtf_forms *forms, const sdtf_track *track, double t,
                               sdtf_xyz *normal)
{
    if (!track->surface)
        return sdtf_curve_at(forms, track->curve, t);
    sdtf_surface_point point = sdtf_surface_at(
        forms, track->surface, track->axis ? (sdtf_xy){track->lane, t} : (sdtf_xy){t, track->lane});
    if (normal)
        *normal = sdtf_normal_of(&point);
    return (sdtf_curve_point){point.at, point.ways[track->axis]};
}

sdtf_curve sdtf_track_spans(const sdtf_forms *forms, const sdtf_track *track)
{
    sdtf_interval range = sdtf_rising(track->range);
    double margin = JUST_ENTERED * (range.to - range.from);
    const sdtf_span *first = sdtf_find_span(forms, track->curve, range.from);
    const sdtf_span *last = sdtf_find_span(forms, track->curve, range.to);
    first += first < last && first->from < range.from && first->to - range.from <= margin;
    last -= first < last && last->to > range.to && range.to - last->from <= margin;
    return (sdtf_curve){(uint32_t)(first - forms->spans.data), (uint32_t)(last - first) + 1};
}

bool sdtf_ends_at_knot(const sdtf_forms *forms, const sdtf_track *track, double end)
{
    double margin = JUST_ENTERED * fabs(track->range.to - track->range.from);
    const sdtf_span *span = sdtf_find_span(forms, track->curve, end + margin);
    return span > forms->spans.data + track->curve.first && span->from >= end - margin;
}

sdtf_interval sdtf_part_in(const sdtf_forms *forms, const sdtf_track *track, sdtf_curve spans,
                           uint32_t number)
{
    sdtf_interval range = sdtf_rising(track->range);
    const sdtf_span *span = &forms->spans.data[spans.first + number];
    return (sdtf_interval){number > 0 ? span->from : range.from,
                           number + 1 < spans.count ? span->to : range.to};
}

void sdtf_list_probes(sdtf_forms *forms, const sdtf_track *track, sdtf_track_lanes *out)
{
    sdtf_curve spans = sdtf_track_spans(forms, track);
    out->count = 0;
    for (uint32_t i = 0; i < spans.count; i++) {
        const sdtf_span *span = &forms->spans.data[spans.first + i];
        sdtf_interval part = sdtf_part_in(forms, track, spans, i);
        uint32_t count = sdtf_probes_of(span);
        if (!sdtf_work(forms, count))
            return;
        for (uint32_t k = i > 0 && span->degree != 1; k <= count; k++) {
            double place = sdtf_clamp(k, SDTF_PROBE_INSET, count - SDTF_PROBE_INSET);
            SDTF_PUSH(forms->task, *out, sdtf_along(part, place / count));
        }
    }
}

void sdtf_enclose_track(sdtf_forms *forms, const sdtf_track *track, sdtf_bounding_box *box)
{
    sdtf_curve spans = sdtf_track_spans(forms, track);
    for (uint32_t i = 0; i < spans.count && sdtf_work(forms, 0); i++) {
        sdtf_interval part = sdtf_part_in(forms, track, spans, i);
        uint32_t count = sdtf_probes_of(&forms->spans.data[spans.first + i]);
        for (uint32_t k = i > 0; k <= count; k++)
            sdtf_enclose(box,
                         sdtf_track_at(forms, track, sdtf_along(part, (double)k / count), NULL).at);
    }
}
