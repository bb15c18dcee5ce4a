/* A piece of work and its first failure. Once a task has failed, whatever takes it does nothing, so
 * its users check only where they must. */
#ifndef SDTF_WRITE_TASK_H
#define SDTF_WRITE_TASK_H

#include "reader/base/context.h"
#include "reader/base/error.h"

typedef SDTF_ARRAY_OF(uint32_t) sdtf_index_array;

/* Zero it and set `context` to start. */
typedef struct sdtf_task {
    sdtf_context *context;
    sdtf_status status;
    sdtf_error error;
} sdtf_task;

static inline bool sdtf_task_ok(const sdtf_task *task)
{
    return task->status == SDTF_OK;
}

/* Makes a call that reports to `&task->error`, unless the task has failed. True if all is well. */
#define SDTF_TASK_DO(task, call) (sdtf_task_ok(task) && ((task)->status = (call)) == SDTF_OK)

SDTF_COLD void sdtf_task_fail(sdtf_task *task, sdtf_status status, const char *format, ...)
    SDTF_PRINTF(3, 4);

/* The task's status, with its error copied out if it has failed. */
sdtf_status sdtf_task_result(const sdtf_task *task, sdtf_error *error);

/* Takes over the failure of other work, if that has one and this has none. */
static inline void sdtf_task_adopt(sdtf_task *task, sdtf_status status, const sdtf_error *error)
{
    if (sdtf_task_ok(task) && (task->status = status) != SDTF_OK)
        task->error = *error;
}

/* SDTF_TASK_DO for a user's callback, which may leave the error alone. */
#define SDTF_TASK_CALL(task, call)                                                                 \
    SDTF_TASK_DO(task,                                                                             \
                 ((task)->error.status = SDTF_OK,                                                  \
                  sdtf_callback_result(call, &(task)->error, "the callback stopped the call")))

static inline void *sdtf_task_allocate(sdtf_task *task, uint64_t count, size_t size)
{
    return sdtf_task_ok(task)
               ? sdtf_allocate(task->context, count, size, &task->status, &task->error)
               : NULL;
}

static inline void *sdtf_task_zeros(sdtf_task *task, uint64_t count, size_t size)
{
    return sdtf_task_ok(task)
               ? sdtf_allocate_zeroed(task->context, count, size, &task->status, &task->error)
               : NULL;
}

/* Room for `count` more elements at the end of an array, or NULL. They count as added. */
static inline void *sdtf_task_extend(sdtf_task *task, sdtf_vector *array, size_t count, size_t size)
{
    if (!sdtf_task_ok(task) ||
        (count >= array->capacity - array->count &&
         !SDTF_TASK_DO(task, sdtf_vector_reserve(task->context, array, count, size, &task->error))))
        return NULL;
    array->count += count;
    return (char *)array->data + (array->count - count) * size;
}

#define SDTF_EXTEND(task, array, more)                                                             \
    ((SDTF_TYPE_OF((array).data))sdtf_task_extend(task, &(array).any, more, sizeof *(array).data))

/* Adds one element, which must not be computed from the array's count. */
#define SDTF_PUSH(task, array, ...)                                                                \
    (SDTF_EXTEND(task, array, 1) ? (void)((array).data[(array).count - 1] = (__VA_ARGS__))         \
                                 : (void)0)

#endif
