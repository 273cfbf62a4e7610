#include "lib/core/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "lib/core/file_log.h"

namespace rigmill {

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work,
                  std::size_t threads) {
    static thread_local bool inside_loop = false;
    if (inside_loop || count <= 1) {
        for (std::size_t i = 0; i < count; ++i) work(i);
        return;
    }

    std::atomic<std::size_t> next = 0;
    std::mutex failure_lock;
    std::pair<std::size_t, std::exception_ptr> first_failure{count, nullptr};
    FileLog* const log = FileLog::current();
    const auto drain = [&] {
        const FileLog::Scope callers_log(log);
        inside_loop = true;
        for (std::size_t i = next++; i < count; i = next++) {
            try {
                work(i);
            } catch (...) {
                const std::lock_guard lock(failure_lock);
                if (i < first_failure.first) first_failure = {i, std::current_exception()};
                next = count;
            }
        }
        inside_loop = false;
    };

    if (threads == 0) threads = std::thread::hardware_concurrency();
    {
        std::vector<std::jthread> helpers;
        for (std::size_t i = 1; i < std::min(threads, count); ++i) helpers.emplace_back(drain);
        drain();
    }
    if (first_failure.second) std::rethrow_exception(first_failure.second);
}

void for_stretches(std::size_t count, std::size_t length,
                   const std::function<void(std::size_t, std::size_t)>& work) {
    parallel_for((count + length - 1) / length,
                 [&](std::size_t i) { work(i * length, std::min(count, (i + 1) * length)); });
}

}  // namespace rigmill
