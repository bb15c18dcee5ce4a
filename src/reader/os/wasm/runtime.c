/* Memory, time and the one thread of a WebAssembly instance. */
#include "reader/os/compiler.h"
#include "reader/os/os.h"

#include <stdlib.h>

SDTF_WASM_IMPORT(clock, now) double host_now_ms(void);

/* Memory that the instance has just gained is zero, and costs nothing until it is touched. So only
 * the part of the block that it had before is cleared. */
void *sdtf_os_reserve(size_t size)
{
    const uint64_t old_end = SDTF_WASM_MEMORY_SIZE();
    char *block = malloc(size);
    if (block && (uintptr_t)block < old_end) {
        uint64_t old = old_end - (uintptr_t)block;
        memset(block, 0, old < size ? (size_t)old : size);
    }
    return block;
}

uint64_t sdtf_os_now_ms(void)
{
    return (uint64_t)host_now_ms();
}

void sdtf_os_run_parallel(uint32_t count, void (*work)(void *shared, uint32_t worker), void *shared)
{
    for (uint32_t worker = 0; worker < count; worker++)
        work(shared, worker);
}

/* clang-format off */
uint32_t sdtf_os_cores(void) { return 1; }
void sdtf_os_lock(sdtf_os_mutex *mutex) { (void)mutex; }
void sdtf_os_unlock(sdtf_os_mutex *mutex) { (void)mutex; }
void sdtf_os_wait(sdtf_os_mutex *mutex) { (void)mutex; }
void sdtf_os_wake(sdtf_os_mutex *mutex) { (void)mutex; }
/* clang-format on */
