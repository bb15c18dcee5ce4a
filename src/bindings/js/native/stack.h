/* Results reach JavaScript through a stack of its own values, in engine.ts. So it knows the layout
 * of no struct, and keeps nothing that points into the memory, which may move. */
#ifndef SDTF_BINDINGS_JS_NATIVE_STACK_H
#define SDTF_BINDINGS_JS_NATIVE_STACK_H

#include "reader/os/compiler.h"
#include "sdtf.h"

typedef struct js_elements {
    enum { JS_UINT8, JS_UINT32, JS_FLOAT32, JS_FLOAT64 } kind;
    const void *data;
    size_t count;
} js_elements;

/* Each pushes one value. */
SDTF_WASM_IMPORT(stack, null) void js_null(void);
SDTF_WASM_IMPORT(stack, boolean) void js_boolean(bool value);
SDTF_WASM_IMPORT(stack, number) void js_number(double value);
SDTF_WASM_IMPORT(stack, bigint) void js_bigint(uint64_t bits, bool is_signed);
SDTF_WASM_IMPORT(stack, text) void js_text(const char *data, size_t size, bool escaped);
/* Of a string that never changes, so it is decoded once. */
SDTF_WASM_IMPORT(stack, name) void js_name(const char *name);
/* These take their elements, or their pairs of a name and a value, off the stack. */
SDTF_WASM_IMPORT(stack, array) void js_array(size_t count);
SDTF_WASM_IMPORT(stack, object) void js_object(size_t count);

/* Adds to a Uint8Array of `whole` bytes, which the piece at offset 0 pushes. */
SDTF_WASM_IMPORT(stack, piece)
sdtf_status js_piece(double whole, double offset, const void *data, size_t size);

void js_index(sdtf_index index);
void js_offset(uint64_t offset);
void js_string(const sdtf_string *string);
void js_c_string(const char *string);
void js_doubles(const double *numbers, size_t count);

/* A typed array for each, or null where `data` is NULL. They share one new ArrayBuffer, since
 * making one costs more than copying a small mesh. */
void js_typed_arrays(const js_elements *all, size_t count);

/* As JSON.parse gives it, but for what the type says of numbers and colours. */
void js_value(const sdtf_value *value, sdtf_type type);

/* Of the call that is running. */
extern sdtf_error js_error;

#endif
