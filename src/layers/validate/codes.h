/* The codes of findings. Each has a row in docs/validation.md and a file in corpus/bad. */
#ifndef SDTF_VALIDATE_CODES_H
#define SDTF_VALIDATE_CODES_H

#define SDTF_CODES(X)                                                                              \
    X(FILE_FORMAT_UNKNOWN, ERROR)                                                                  \
    X(FILE_CUT_SHORT, ERROR)                                                                       \
    X(HEADER_INCOMPLETE, ERROR)                                                                    \
    X(HEADER_VERSION, ERROR)                                                                       \
    X(HEADER_CONTENT_FORMAT, ERROR)                                                                \
    X(HEADER_TOTAL_LENGTH, ERROR)                                                                  \
    X(HEADER_CONTENT_LENGTH, ERROR)                                                                \
    X(TRAILING_BYTES, WARNING)                                                                     \
    X(STORED_INDEX_INVALID, WARNING)                                                               \
    X(BYTE_ORDER_MARK, WARNING)                                                                    \
    X(NUL_PADDING, WARNING)                                                                        \
    X(JSON_INVALID, ERROR)                                                                         \
    X(UTF8_INVALID, ERROR)                                                                         \
    X(LIMIT_EXCEEDED, ERROR)                                                                       \
    X(KEY_REPEATED, WARNING)                                                                       \
    X(VERSION_UNSUPPORTED, ERROR)                                                                  \
    X(PROPERTY_MISSING, ERROR)                                                                     \
    X(PROPERTY_WRONG_TYPE, ERROR)                                                                  \
    X(PROPERTY_NULL, WARNING)                                                                      \
    X(INDEX_OUT_OF_RANGE, ERROR)                                                                   \
    X(TYPE_HINT_MISSING, WARNING)                                                                  \
    X(VALUE_TYPE_MISMATCH, ERROR)                                                                  \
    X(PATH_UNREADABLE, WARNING)                                                                    \
    X(ACCESSOR_MISSING, WARNING)                                                                   \
    X(NODE_HINT_MISMATCH, ERROR)                                                                   \
    X(NODE_SELF_REFERENCE, ERROR)                                                                  \
    X(NODE_CYCLE, WARNING)                                                                         \
    X(BUFFER_WITHOUT_DATA, ERROR)                                                                  \
    X(BUFFER_URI_INVALID, ERROR)                                                                   \
    X(BUFFER_UNREADABLE, ERROR)                                                                    \
    X(BUFFER_NOT_CHECKED, WARNING)                                                                 \
    X(BUFFER_TOO_SHORT, ERROR)                                                                     \
    X(VIEW_OUT_OF_RANGE, ERROR)                                                                    \
    X(ENCODING_UNKNOWN, WARNING)                                                                   \
    X(GZIP_DAMAGED, ERROR)                                                                         \
    X(GZIP_NOT_CHECKED, WARNING)

#define SDTF_CODE_CONSTANT(name, severity) SDTF_CODE_##name,
typedef enum sdtf_code { SDTF_CODES(SDTF_CODE_CONSTANT) } sdtf_code;

#endif
