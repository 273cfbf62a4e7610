#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <mutex>

namespace rigmill {

/// Remembers the results of costly work, up to a number of bytes, and forgets first what has gone
/// unused longest. Threads may share one: while one does a piece of work, others that want it wait.
class Memo {
public:
    using Key = std::array<std::uint64_t, 4>;

    explicit Memo(std::size_t most_bytes) : most_bytes_(most_bytes) {}

    /// A key must always stand for the same `T`. Work that throws is not remembered.
    template <class T, class Make, class Measure>
    std::shared_ptr<const T> get(const Key& key, const Make& make, const Measure& measure) {
        return std::static_pointer_cast<const T>(get_any(key, [&] {
            const auto value = std::make_shared<const T>(make());
            return Result{value, measure(*value)};
        }));
    }

private:
    struct Result {
        std::shared_ptr<const void> value;
        std::size_t bytes = 0;
    };
    struct Entry {
        std::mutex making;
        Result result;
        std::size_t bytes_counted = 0;  ///< This and the next are guarded by the Memo's mutex.
        std::uint64_t last_use = 0;
    };

    std::shared_ptr<const void> get_any(const Key& key, const std::function<Result()>& make);
    void note_use(const Key& key, Entry& entry);

    std::size_t most_bytes_;
    std::mutex mutex_;
    std::map<Key, std::shared_ptr<Entry>> entries_;
    std::map<std::uint64_t, Key> keys_by_use_;  ///< Of the entries that have their result.
    std::size_t bytes_ = 0;
    std::uint64_t uses_ = 0;
};

}  // namespace rigmill
