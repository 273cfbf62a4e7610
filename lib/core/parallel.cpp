#include "lib/core/parallel.h"

#ifdef __GLIBC__
#include <pthread.h>
#include <sched.h>
#endif

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "lib/core/file_log.h"

namespace rigmill {
namespace {

/// In a virtual machine, Linux often queues a new thread behind its maker for ten milliseconds
/// rather than wake an idle core. Barring it from this core for a moment moves it at once.
void move_to_another_core([[maybe_unused]] std::jthread& thread) {
#ifdef __GLIBC__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof(allowed), &allowed) != 0) return;
    cpu_set_t others = allowed;
    CPU_CLR(sched_getcpu(), &others);
    if (pthread_setaffinity_np(thread.native_handle(), sizeof(others), &others) == 0)
        pthread_setaffinity_np(thread.native_handle(), sizeof(allowed), &allowed);
#endif
}

/// How many more threads an outermost loop and all loops within it may start.
class SpareThreads {
public:
    explicit SpareThreads(std::size_t count) : count_(static_cast<std::ptrdiff_t>(count)) {}

    bool try_to_take() {
        std::ptrdiff_t seen = count_;
        return seen > 0 && count_.compare_exchange_strong(seen, seen - 1);
    }
    void give() { ++count_; }
    void take_back() { --count_; }

private:
    std::atomic<std::ptrdiff_t> count_;
};

/// Null outside any loop.
thread_local SpareThreads* spare_threads = nullptr;

class SharedLoop {
public:
    SharedLoop(std::size_t count, const std::function<void(std::size_t)>& work, SpareThreads& spare)
        : count_(count), work_(work), spare_(spare), failed_item_(count) {}

    void run(std::size_t threads) {
        std::vector<std::jthread> helpers;
        for (std::size_t i = next_++; i < count_; i = next_++) {
            // Before every item, since a thread may have fallen idle during the last.
            while (helpers.size() + 1 < threads && next_ < count_ && spare_.try_to_take())
                move_to_another_core(helpers.emplace_back([this] { help(); }));
            do_item(i);
        }
        if (!helpers.empty()) {
            spare_.give();  // Loops within the helpers' items may use this core meanwhile.
            helpers.clear();
            spare_.take_back();
        }
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    void help() {
        const FileLog::Scope callers_log(log_);
        for (std::size_t i = next_++; i < count_; i = next_++) do_item(i);
        spare_.give();
    }

    void do_item(std::size_t i) {
        SpareThreads* const outer = std::exchange(spare_threads, &spare_);
        try {
            work_(i);
        } catch (...) {
            const std::lock_guard lock(failure_lock_);
            if (i < failed_item_) failure_ = std::current_exception();
            failed_item_ = std::min(failed_item_, i);
            next_ = count_;
        }
        spare_threads = outer;
    }

    std::size_t count_;
    const std::function<void(std::size_t)>& work_;
    SpareThreads& spare_;
    FileLog* log_ = FileLog::current();
    std::atomic<std::size_t> next_ = 0;
    std::mutex failure_lock_;
    std::size_t failed_item_;
    std::exception_ptr failure_;
};

}  // namespace

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work,
                  std::size_t threads) {
    if (count == 1) work(0);
    if (count <= 1) return;
    if (threads == 0) {
        static const std::size_t cores = std::max(std::thread::hardware_concurrency(), 1u);
        threads = cores;
    }
    SpareThreads own(threads - 1);
    SharedLoop(count, work, spare_threads && threads > 1 ? *spare_threads : own).run(threads);
}

void for_stretches(std::size_t count, std::size_t length,
                   const std::function<void(std::size_t, std::size_t)>& work) {
    parallel_for((count + length - 1) / length,
                 [&](std::size_t i) { work(i * length, std::min(count, (i + 1) * length)); });
}

void do_both(const std::function<void()>& first, const std::function<void()>& second,
             bool side_by_side) {
    if (side_by_side) return parallel_for(2, [&](std::size_t i) { (i == 0 ? first : second)(); });
    first();
    second();
}

}  // namespace rigmill
