#include "layers/write/task.h"

void sdtf_task_fail(sdtf_task *task, sdtf_status status, const char *format, ...)
{
    if (!sdtf_task_ok(task))
        return;
    task->status = status;
    va_list values;
    va_start(values, format);
    sdtf_error_vformat(&task->error, status, format, values);
    va_end(values);
}

sdtf_status sdtf_task_result(const sdtf_task *task, sdtf_error *error)
{
    if (!sdtf_task_ok(task) && error)
        *error = task->error;
    return task->status;
}
