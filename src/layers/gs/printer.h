/* Text that a conversion puts together. The first failure is final, and later text is dropped. */
#ifndef SDTF_GS_PRINTER_H
#define SDTF_GS_PRINTER_H

#include "layers/gs/model.h"

typedef struct gs_printer {
    const sdtf_gs_model *model;
    SDTF_ARRAY_OF(char) text;
    uint64_t visits;
    sdtf_status status;
    sdtf_error *error;
} gs_printer;

/* Keeps a failure. Returns whether all is still well. */
bool sdtf_gs_note(gs_printer *printer, sdtf_status status);

/* Counts work that the model's size does not bound, and fails past limits.max_visits. */
bool sdtf_gs_spend(gs_printer *printer, uint64_t visits);

/* The bytes of a shared name or value, or the steps of triangulating a face, that count as one
 * visit. So does each value, and each name of a group in an OBJ. */
enum { GS_STEPS_A_VISIT = 64 };

/* Room for `count` more elements at the end of any vector, or NULL. They count as added. */
void *sdtf_gs_extend(gs_printer *printer, sdtf_vector *vector, size_t count, size_t size);
#define GS_EXTEND(printer, vector, more)                                                           \
    sdtf_gs_extend(printer, &(vector).any, more, sizeof *(vector).data)

/* Numbers that are all SDTF_NONE, or NULL. */
uint32_t *sdtf_gs_nones(gs_printer *printer, size_t count);

void sdtf_gs_put_bytes(gs_printer *printer, const char *data, size_t size);
void sdtf_gs_put(gs_printer *printer, const char *text);

/* Each puts `before`, and then the number: a double with the shortest digits that read back. */
void sdtf_gs_put_index(gs_printer *printer, const char *before, uint32_t number);
void sdtf_gs_put_double(gs_printer *printer, const char *before, double number);

/* JSON, after `before`. A value loses its white space, and is null if it is absent. */
void sdtf_gs_put_xyz(gs_printer *printer, const char *before, sdtf_xyz xyz);
void sdtf_gs_put_string(gs_printer *printer, const char *before, const sdtf_string *string);
void sdtf_gs_put_value(gs_printer *printer, const char *before, const sdtf_value *value);

#endif
