#include "lib/core/folder_listing.h"

#include <algorithm>
#include <utility>

#include "lib/core/disk.h"
#include "lib/core/encoding.h"
#include "lib/core/file_identity.h"
#include "lib/core/shared_while_held.h"
#include "lib/core/text.h"

namespace rigmill {
namespace {

char16_t folded_letter(char16_t c) {
    const auto within = [c](char16_t first, char16_t last) { return c >= first && c <= last; };
    if (within('A', 'Z') || (within(0xC0, 0xDE) && c != 0xD7) || within(0x391, 0x3AB) ||
        within(0x410, 0x42F))
        return static_cast<char16_t>(c + 0x20);
    if (within(0x400, 0x40F)) return static_cast<char16_t>(c + 0x50);
    if (within(0x100, 0x137) || within(0x14A, 0x177)) return static_cast<char16_t>(c | 1);
    if (within(0x139, 0x148) || within(0x179, 0x17E)) return static_cast<char16_t>(c + c % 2);
    return c;
}

}  // namespace

std::string case_folded(std::string_view utf8) {
    if (std::ranges::all_of(utf8, is_ascii)) return to_lower(utf8);
    std::u16string units = utf8_to_utf16(utf8);
    for (char16_t& unit : units) unit = folded_letter(unit);
    return utf16_to_utf8(units);
}

std::vector<std::string> FolderListing::names_like(const std::string& name) {
    const std::lock_guard lock(mutex_);
    read_once();
    std::vector<std::string> found;
    for (auto [entry, end] = names_.equal_range(folded(name)); entry != end; ++entry)
        found.push_back(entry->second);
    return found;
}

std::vector<std::string> FolderListing::names_if(
    std::string_view start, const std::function<bool(const std::string&)>& fits) {
    const std::string head = to_lower({start.begin(), std::ranges::find_if_not(start, is_ascii)});
    const std::lock_guard lock(mutex_);
    read_once();
    std::vector<std::string> found;
    for (auto entry = names_.lower_bound(head);
         entry != names_.end() && entry->first.starts_with(head); ++entry)
        if (fits(entry->second)) found.push_back(entry->second);
    return found;
}

void FolderListing::add(const std::string& name) {
    const std::lock_guard lock(mutex_);
    const auto [first, end] = names_.equal_range(folded(name));
    const auto is_it = [&](const auto& entry) { return entry.second == name; };
    if (has_read_ && std::none_of(first, end, is_it)) names_.emplace(folded(name), name);
}

std::string FolderListing::folded(const std::string& name) const {
    return case_folded(to_utf8(name, codepage_));
}

void FolderListing::read_once() {
    if (std::exchange(has_read_, true)) return;
    std::error_code error;
    std::filesystem::directory_iterator next(folder_.empty() ? "." : folder_, error);
    for (; !error && next != std::filesystem::directory_iterator(); next.increment(error)) {
        const std::string name = path_to_utf8(next->path().filename());
        names_.emplace(folded(name), name);
    }
}

std::shared_ptr<FolderListing> SharedListings::listing_of(const Path& folder, int codepage) {
    const auto shared = SharedWhileHeld<SharedListings>::if_held();
    // A path through a missing folder leads nowhere, though its real path may.
    if (!shared || !is_folder(folder / "."))
        return std::make_shared<FolderListing>(folder, codepage);
    const Path real = real_path(folder);
    const std::lock_guard lock(shared->mutex_);
    std::shared_ptr<FolderListing>& listing = shared->by_real_path_and_codepage_[real][codepage];
    if (!listing) listing = std::make_shared<FolderListing>(real, codepage);
    return listing;
}

void SharedListings::add_written_file(const Path& file) {
    Path made = real_path(file.parent_path()) / file.filename();
    const std::lock_guard lock(mutex_);
    // The folders above it may be new too.
    for (; made.has_filename(); made = made.parent_path()) {
        const auto known = by_real_path_and_codepage_.find(made.parent_path());
        if (known == by_real_path_and_codepage_.end()) continue;
        for (const auto& [codepage, listing] : known->second)
            listing->add(path_to_utf8(made.filename()));
    }
}

}  // namespace rigmill
