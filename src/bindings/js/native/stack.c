#include "bindings/js/native/stack.h"

#include <string.h>

#define LARGEST_SAFE_INTEGER 9007199254740991.0

SDTF_WASM_IMPORT(stack, buffer) sdtf_status js_buffer(double size);
SDTF_WASM_IMPORT(stack, copy) void js_copy(int kind, const void *data, size_t count, double offset);

sdtf_error js_error;

void js_index(sdtf_index index)
{
    index == SDTF_NONE ? js_null() : js_number(index);
}

void js_offset(uint64_t offset)
{
    offset == SDTF_NO_OFFSET ? js_null() : js_number((double)offset);
}

void js_string(const sdtf_string *string)
{
    string->data ? js_text(string->data, string->size, string->escaped) : js_null();
}

void js_c_string(const char *string)
{
    js_text(string, strlen(string), false);
}

void js_doubles(const double *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++)
        js_number(numbers[i]);
    js_array(count);
}

/* With the padding that aligns the next. */
static uint64_t size_of(const js_elements *array)
{
    static const uint8_t widths[] = {1, 4, 4, 8};
    return array->data ? ((uint64_t)array->count * widths[array->kind] + 7) / 8 * 8 : 0;
}

void js_typed_arrays(const js_elements *all, size_t count)
{
    uint64_t size = 0, offset = 0;
    for (size_t i = 0; i < count; i++)
        size += size_of(&all[i]);
    bool made = js_buffer((double)size) == SDTF_OK;
    for (const js_elements *each = all; each < all + count; offset += size_of(each++))
        made && each->data ? js_copy(each->kind, each->data, each->count, (double)offset)
                           : js_null();
}

static bool push_bigint(const sdtf_value *value)
{
    int64_t integer;
    uint64_t natural;
    if (sdtf_value_int64(value, &integer, NULL) == SDTF_OK)
        js_bigint((uint64_t)integer, true);
    else if (sdtf_value_uint64(value, &natural, NULL) == SDTF_OK)
        js_bigint(natural, false);
    else
        return false;
    return true;
}

static bool is_written_whole(const sdtf_value *value)
{
    for (size_t i = 0; i < value->size; i++)
        if (value->data[i] == '.' || (value->data[i] | 0x20) == 'e')
            return false;
    return true;
}

/* Where no hint tells what a number is, an integer that a double may round becomes a BigInt. */
static void push_number(const sdtf_value *value, sdtf_type type)
{
    double real;
    sdtf_value_double(value, &real, NULL);
    bool open = type == SDTF_TYPE_NONE || type == SDTF_TYPE_UNKNOWN || type == SDTF_TYPE_JSON;
    bool big = open ? (real > LARGEST_SAFE_INTEGER || real < -LARGEST_SAFE_INTEGER) &&
                          is_written_whole(value)
                    : type == SDTF_TYPE_INT64 || type == SDTF_TYPE_UINT64;
    if (!big || !push_bigint(value))
        js_number(real);
}

static void push_string(const sdtf_value *value, sdtf_type type)
{
    sdtf_typed typed;
    if ((type == SDTF_TYPE_DOUBLE || type == SDTF_TYPE_SINGLE) &&
        sdtf_value_typed(value, SDTF_TYPE_DOUBLE, &typed, NULL) == SDTF_OK) {
        js_number(typed.as.number);
    } else if (type == SDTF_TYPE_DECIMAL &&
               sdtf_value_typed(value, type, &typed, NULL) == SDTF_OK) {
        js_number(typed.as.decimal.nearest);
    } else if (type == SDTF_TYPE_COLOR && sdtf_value_typed(value, type, &typed, NULL) == SDTF_OK) {
        js_doubles((const double *)&typed.as.color, 4);
    } else {
        sdtf_value_string(value, &typed.as.string, NULL);
        js_string(&typed.as.string);
    }
}

/* The reader has held its depth to limits.max_depth, which JavaScript cannot change. */
static void push_container(const sdtf_value *value, sdtf_type type) /* NOLINT(misc-no-recursion) */
{
    sdtf_iterator all = sdtf_value_iterate(value);
    sdtf_string name;
    size_t count = 0;
    for (sdtf_value each; sdtf_iterator_next(&all, &name, &each); count++) {
        if (name.data)
            js_string(&name);
        js_value(&each, each.kind == SDTF_STRING ? SDTF_TYPE_NONE : type);
    }
    value->kind == SDTF_ARRAY ? js_array(count) : js_object(count);
}

void js_value(const sdtf_value *value, sdtf_type type) /* NOLINT(misc-no-recursion) */
{
    if (value->kind <= SDTF_NULL)
        js_null();
    else if (value->kind == SDTF_BOOLEAN)
        js_boolean(*value->data == 't');
    else if (value->kind == SDTF_NUMBER)
        push_number(value, type);
    else if (value->kind == SDTF_STRING)
        push_string(value, type);
    else
        push_container(value, type);
}

/* status, message, pointer, offset */
SDTF_WASM_EXPORT(failure) void js_failure(void)
{
    js_name(sdtf_status_name(js_error.status));
    js_c_string(js_error.message);
    js_c_string(js_error.pointer);
    js_offset(js_error.offset);
}
