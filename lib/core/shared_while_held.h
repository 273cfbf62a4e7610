#pragma once

#include <memory>
#include <mutex>

namespace rigmill {

/// The process's one `T`, which exists only while somebody holds it. So a run of many jobs can give
/// them a cache that no code between has to carry, and that does not outlive the run.
template <class T>
class SharedWhileHeld {
public:
    static std::shared_ptr<T> hold() {
        const std::lock_guard lock(mutex_);
        std::shared_ptr<T> value = current_.lock();
        if (!value) current_ = value = std::make_shared<T>();
        return value;
    }

    /// Null if nobody holds it.
    static std::shared_ptr<T> if_held() {
        const std::lock_guard lock(mutex_);
        return current_.lock();
    }

private:
    static inline std::mutex mutex_;
    static inline std::weak_ptr<T> current_;
};

}  // namespace rigmill
