#include "lib/core/mapped_file.h"

#ifdef _WIN32
#include <windows.h>

#include <io.h>
#else
#include <sys/mman.h>
#endif

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <vector>

namespace rigmill {
namespace {

#ifdef _WIN32

void* open_mapping(std::FILE* file, std::size_t size) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the C library gives handles as numbers
    auto* const handle = reinterpret_cast<HANDLE>(_get_osfhandle(_fileno(file)));
    HANDLE mapping = CreateFileMappingW(handle, nullptr, PAGE_READONLY, 0, 0, nullptr);
    if (mapping == nullptr) return nullptr;
    void* const start = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, size);
    CloseHandle(mapping);
    return start;
}

void close_mapping(void* start, std::size_t /*size*/) {
    UnmapViewOfFile(start);
}

void drop_pages(void* start, std::size_t size) {
    VirtualUnlock(start, size);  // Pages that are not locked leave the working set.
}

#else

void* open_mapping(std::FILE* file, std::size_t size) {
    void* const start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE, fileno(file), 0);
    return start == MAP_FAILED ? nullptr : start;
}

void close_mapping(void* start, std::size_t size) {
    munmap(start, size);
}

void drop_pages(void* start, std::size_t size) {
    madvise(start, size, MADV_DONTNEED);
}

#endif

struct Mapping {
    char* start;
    std::size_t size;
};

// release_pages is given any bytes, and must check this list: dropping a page that is not of a
// mapped file would wipe it.
std::mutex mappings_lock;
std::vector<Mapping> mappings;

}  // namespace

std::shared_ptr<const char[]> map_file(std::FILE* file, std::size_t size) {
    auto* const start = static_cast<char*>(open_mapping(file, size));
    if (start == nullptr) return nullptr;
    std::shared_ptr<const char[]> bytes(start, [start, size](const char*) {
        const std::lock_guard lock(mappings_lock);
        std::erase_if(mappings, [&](const Mapping& mapping) { return mapping.start == start; });
        close_mapping(start, size);
    });
    const std::lock_guard lock(mappings_lock);
    mappings.push_back({start, size});
    return bytes;
}

void release_pages(std::string_view bytes) {
    // Reading one byte may bring back this much around it, which an earlier call gave up.
    constexpr std::size_t whole_pages = 2 << 20;
    std::unique_lock lock(mappings_lock);
    for (const Mapping mapping : mappings) {
        const std::size_t offset = reinterpret_cast<std::uintptr_t>(bytes.data()) -
                                   reinterpret_cast<std::uintptr_t>(mapping.start);
        if (offset >= mapping.size) continue;
        lock.unlock();  // The caller keeps the mapping alive, and other threads need not wait.
        const std::size_t first = offset - offset % whole_pages;
        drop_pages(mapping.start + first, std::min(offset + bytes.size(), mapping.size) - first);
        return;
    }
}

}  // namespace rigmill
