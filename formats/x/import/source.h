#pragma once

#include <map>
#include <set>
#include <span>

#include "formats/x/document.h"
#include "formats/x/locator.h"

namespace rigmill::x {

/// What a Frame may hold, in the order in which a reference's name is tried.
inline constexpr std::initializer_list<Meaning> parts_of_frame = {
    Meaning::mesh, Meaning::frame_matrix, Meaning::frame};

/// A document as the import reads it: with references followed, and with a place for findings.
class ImportSource {
public:
    ImportSource(const Document& document, const Locator& locate, const Limits& limits,
                 Diagnostics& diagnostics);

    const Document& document() const { return document_; }
    const Object& object(Index index) const { return document_.objects[index]; }
    const Values& values(Index index) const { return *object(index).values; }
    Meaning meaning(Index index) const;

    /// The first object of that name and meaning, or no_index.
    Index find(const std::string& name, Meaning meaning) const;

    /// The Frame that a reference names, or no_index.
    Index frame_of(Index reference) const;

    /// The data objects in `parent`, or that it refers to, with one of the wanted meanings;
    /// no_index stands for a reference to nothing. Any other child is recorded as unmodelled.
    std::vector<Index> children(Index parent, std::initializer_list<Meaning> wanted);

    /// An object's reals, with 0 in place of any that is not finite. Valid until the next call.
    std::span<const float> finite_reals(Index index);
    void warn_of_non_finite(Index index) const;

    /// The references from a frame to a frame, with their targets.
    const std::map<Index, Index>& frame_references() const { return frame_references_; }

    /// Throws an Error once references have repeated more than the limits allow.
    void count_copied_values(std::size_t count);

    void set_unmodelled(const std::string& kind_of_thing) { unmodelled_.insert(kind_of_thing); }
    std::vector<std::string> unmodelled() const { return {unmodelled_.begin(), unmodelled_.end()}; }

    /// At a data object, both start the message with "in Mesh 'Body', ".
    void warn(const char* rule, Index at, const std::string& problem, std::string hint = {}) const;
    Error error(const char* rule, Index at, const std::string& problem) const;

private:
    std::string message_at(Index at, const std::string& problem) const;
    Index by_guid(const Object& reference) const;
    void find_frame_references(Index frame);
    Index target_of(Index reference, std::initializer_list<Meaning> wanted) const;
    Index resolve(Index reference, std::initializer_list<Meaning> wanted) const;
    void count_copy_of(Index original);

    const Document& document_;
    const Locator& locate_;
    const Limits& limits_;
    Diagnostics& diagnostics_;
    std::map<std::pair<std::string_view, Meaning>, Index> by_name_;
    std::map<Guid, Index> by_guid_;
    std::map<Index, Index> frame_references_;
    std::set<std::string> unmodelled_;
    std::vector<float> repaired_reals_;
    double copied_values_ = 0;
};

}  // namespace rigmill::x
