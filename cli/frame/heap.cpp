#include "cli/frame/heap.h"

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#endif

namespace rigmill::cli {

// Taking pages from the kernel one by one can cost more than parsing what goes into them, above all
// in a virtual machine. So the heap is made of huge pages, and keeps what is freed for reuse.
void tune_heap() {
#ifdef __GLIBC__
    constexpr std::size_t reserved = 1 << 30;  // Addresses only, until they are written to.
    constexpr std::size_t huge_page = 2 << 20;
    constexpr std::size_t ordinary = 1 << 20;  // First, so that a tiny model clears no huge page.
    if (mallopt(M_MMAP_MAX, 0) == 0 || mallopt(M_TRIM_THRESHOLD, -1) == 0) return;
    // Threads get heaps of their own, with ordinary pages, only where many would queue for one.
    if (cpu_set_t cores; sched_getaffinity(0, sizeof(cores), &cores) == 0 && CPU_COUNT(&cores) <= 4)
        mallopt(M_ARENA_MAX, 1);

    static char* filler = nullptr;  // Takes up the other ordinary pages, and is never freed.
    filler = static_cast<char*>(std::malloc(reserved));
    if (filler == nullptr) return;
    const std::size_t gap = 2 * huge_page - reinterpret_cast<std::uintptr_t>(filler) % huge_page;
    madvise(filler + gap, reserved - 3 * huge_page, MADV_HUGEPAGE);
    if (void* shorter = std::realloc(filler, gap - ordinary)) filler = static_cast<char*>(shorter);
#endif
}

}  // namespace rigmill::cli
