/* Every compiler extension that the source uses. All are those that gcc and clang share. */
#ifndef SDTF_OS_COMPILER_H
#define SDTF_OS_COMPILER_H

#include <stdint.h>

#define SDTF_INLINE static inline __attribute__((always_inline))
#define SDTF_NOINLINE __attribute__((noinline))
#define SDTF_FLATTEN __attribute__((flatten))
#define SDTF_COLD __attribute__((cold))
#define SDTF_MAY_ALIAS __attribute__((may_alias))
#define SDTF_VECTOR_OF(bytes) __attribute__((vector_size(bytes)))
#define SDTF_TYPE_OF(expression) __typeof__(expression)
#define SDTF_PRAGMA(words) _Pragma(#words)
#define SDTF_UNROLL(times) SDTF_PRAGMA(GCC unroll times)

/* A DLL hides all that it does not export, and MinGW's "printf" would mean the formats of C89. */
#ifdef _WIN32
#define SDTF_HIDDEN
#define SDTF_PRINTF(string, first) __attribute__((format(gnu_printf, string, first)))
#else
#define SDTF_HIDDEN __attribute__((visibility("hidden")))
#define SDTF_PRINTF(string, first) __attribute__((format(printf, string, first)))
#endif

#define SDTF_COUNT(array) (sizeof(array) / sizeof *(array))

#define SDTF_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define SDTF_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define SDTF_PREFETCH(address) __builtin_prefetch(address)

/* Each stores the result in `*out`, and is true if it did not fit. */
#define SDTF_ADD_OVERFLOWS(a, b, out) __builtin_add_overflow(a, b, out)
#define SDTF_MULTIPLY_OVERFLOWS(a, b, out) __builtin_mul_overflow(a, b, out)

/* Of bits that are not all zero. */
#define SDTF_TRAILING_ZEROS32(bits) __builtin_ctz(bits)
#define SDTF_TRAILING_ZEROS(bits) __builtin_ctzll(bits)
#define SDTF_LEADING_ZEROS(bits) __builtin_clzll(bits)

#define SDTF_COUNT_ONES(bits) __builtin_popcountll(bits)

/* A word as a little-endian processor would load or store its bytes. */
#define SDTF_BIG_ENDIAN (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)
#define SDTF_LITTLE_WORD(word) (SDTF_BIG_ENDIAN ? __builtin_bswap64(word) : (word))

/* On x86: makes the optimizer forget what it knows of a vector. */
#define SDTF_OPAQUE_VECTOR(vector) __asm__("" : "+x"(vector))

/* In WebAssembly: a function that JavaScript provides, and one that it calls. */
#define SDTF_WASM_IMPORT(module, name) __attribute__((import_module(#module), import_name(#name)))
#define SDTF_WASM_EXPORT(name) __attribute__((export_name(#name)))
#define SDTF_WASM_MEMORY_SIZE() ((uint64_t)__builtin_wasm_memory_size(0) << 16)

#define SDTF_X86_HAS(instructions) __builtin_cpu_supports(instructions)

/* Whether AddressSanitizer or ThreadSanitizer is compiled in. */
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SDTF_SANITIZED 1
#elif defined(__has_feature)
#define SDTF_SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define SDTF_SANITIZED 0
#endif

#ifdef __SIZEOF_INT128__
#define SDTF_UINT128 __uint128_t
#endif

#endif
