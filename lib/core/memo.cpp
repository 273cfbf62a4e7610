#include "lib/core/memo.h"

namespace rigmill {

std::shared_ptr<const void> Memo::get_any(const Key& key, const std::function<Result()>& make) {
    std::unique_lock lock(mutex_);
    std::shared_ptr<Entry>& place = entries_[key];
    if (!place) place = std::make_shared<Entry>();
    const std::shared_ptr<Entry> entry = place;
    lock.unlock();

    const std::lock_guard making(entry->making);
    if (!entry->result.value) entry->result = make();
    note_use(key, *entry);
    return entry->result.value;
}

void Memo::note_use(const Key& key, Entry& entry) {
    constexpr std::size_t bookkeeping = 256;
    const std::lock_guard lock(mutex_);
    const auto known = entries_.find(key);
    if (known == entries_.end() || known->second.get() != &entry) return;  // It was forgotten.

    keys_by_use_.erase(entry.last_use);
    entry.last_use = ++uses_;
    keys_by_use_[entry.last_use] = key;
    if (entry.bytes_counted == 0) {
        entry.bytes_counted = entry.result.bytes + bookkeeping;
        bytes_ += entry.bytes_counted;
    }
    // The latest stays even if it is too large, since it is about to be asked for again.
    while (bytes_ > most_bytes_ && keys_by_use_.size() > 1) {
        const auto oldest = entries_.find(keys_by_use_.begin()->second);
        bytes_ -= oldest->second->bytes_counted;
        entries_.erase(oldest);
        keys_by_use_.erase(keys_by_use_.begin());
    }
}

}  // namespace rigmill
