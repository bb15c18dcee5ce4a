/* What a value is, as far as the type of a column goes. */
#ifndef SDTF_TABLE_CELLS_H
#define SDTF_TABLE_CELLS_H

#include "reader/values/shapes.h"
#include "sdtf_arrow.h"

enum {
    SDTF_TRAIT_BOOLEAN = 1 << 0,
    SDTF_TRAIT_INTEGER = 1 << 1,
    SDTF_TRAIT_NEGATIVE = 1 << 2, /* these three go with an integer */
    SDTF_TRAIT_LONG = 1 << 3,     /* past 2^53, so that a double may round it */
    SDTF_TRAIT_UNSIGNED = 1 << 4, /* past what int64 holds */
    SDTF_TRAIT_REAL = 1 << 5,
    SDTF_TRAIT_NUMBERS = 1 << 6,
    SDTF_TRAIT_TEXT = 1 << 7,
    SDTF_TRAIT_JSON = 1 << 8,
    SDTF_TRAIT_MET = 1 << 9 /* for the survey: a row has the attribute, if only as a null */
};

/* Of a value that is not null, under a hint of that form. */
uint32_t sdtf_traits_of(const sdtf_value *value, sdtf_form form);

/* The type for values that have these traits between them. */
sdtf_column_type sdtf_type_for(uint32_t traits);

#endif
