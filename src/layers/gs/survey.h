/* Loading a part of a model of the released layout. A survey takes the place of the usual run: it
 * reads the groups, but keeps only a byte for each point and object, and where things lie. The
 * chosen points and objects are then read from there, into tables that hold nothing else.
 *
 * It runs on unchecked text, and gives up at anything unusual. */
#ifndef SDTF_GS_SURVEY_H
#define SDTF_GS_SURVEY_H

#include "layers/gs/loader.h"
#include "reader/json/outline.h"

typedef SDTF_ARRAY_OF(uint8_t) gs_types;

/* Zero it to start. */
typedef struct gs_survey {
    gs_types types[SDTF_GS_LEVELS]; /* as the model's */
    gs_numbers object_starts;
    sdtf_outline outline;
    sdtf_member_outline map, positions;
    const char *attribs;
} gs_survey;

void sdtf_gs_survey_geom(gs_loader *loader);
void sdtf_gs_survey_attribs(gs_loader *loader);

/* Loads the points and objects that `chosen` lists, rising, and the points of those objects. The
 * members of groups keep the file's numbers. */
void sdtf_gs_load_part(gs_loader *loader, const gs_numbers chosen[SDTF_GS_LEVELS]);

void sdtf_gs_survey_free(gs_survey *survey);

#endif
