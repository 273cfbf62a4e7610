#include "lib/core/file_log.h"

#include <utility>

#include "lib/core/file_identity.h"

namespace rigmill {
namespace {

thread_local FileLog* log_of_this_thread = nullptr;

/// Whether the path, as it is spelt, goes by way of the folder.
bool passes_through(const Path& file, const Path& real_folder) {
    std::error_code ignored;
    for (Path path = std::filesystem::absolute(file, ignored).lexically_normal();
         path.has_relative_path();) {
        path = path.parent_path();
        if (lies_within(real_path(path), real_folder)) return true;
    }
    return false;
}

}  // namespace

FileLog::Scope::Scope(FileLog* log) : outer_(std::exchange(log_of_this_thread, log)) {}

FileLog::Scope::~Scope() {
    log_of_this_thread = outer_;
}

FileLog* FileLog::current() {
    return log_of_this_thread;
}

void FileLog::confine_to(const Path& folder) {
    confining_folder_ = real_path(folder);
}

bool FileLog::admit(const Path& file, bool to_read) {
    FileLog* log = current();
    if (!log) return true;
    const std::lock_guard lock(log->mutex_);
    const bool was_named = log->named_.contains(file.native());
    if (!log->is_allowed(file, was_named)) {
        log->withheld_.insert(file);
        return false;
    }
    const auto [number, is_new] = log->file_numbers_.try_emplace(file.native(), log->files_.size());
    if (is_new) log->files_.push_back({file});
    File& entry = log->files_[number->second];
    entry.was_read = entry.was_read || to_read;
    entry.was_named = was_named;
    return true;
}

void FileLog::mark_as_named(const Path& file) {
    if (FileLog* log = current()) {
        const std::lock_guard lock(log->mutex_);
        log->named_.insert(file.native());
    }
}

void FileLog::add(Search search) {
    if (FileLog* log = current()) {
        std::tuple key(search.folder.native(), search.wanted, search.kind);
        const std::lock_guard lock(log->mutex_);
        log->searches_.insert({std::move(key), std::move(search)});
    }
}

std::vector<Search> FileLog::searches() const {
    std::vector<Search> all;
    all.reserve(searches_.size());
    for (const auto& entry : searches_) all.push_back(entry.second);
    return all;
}

bool FileLog::is_allowed(const Path& file, bool was_named) const {
    return confining_folder_.empty() || lies_within(real_path(file), confining_folder_) ||
           (was_named && !passes_through(file, confining_folder_));
}

}  // namespace rigmill
