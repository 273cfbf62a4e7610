#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/jobs/cache.h"
#include "cli/jobs/messages.h"

namespace rigmill::cli {

/// One job of a batch.
struct Conversion {
    Path input;
    Path output;
    Path tree;  ///< The folder that the user named, or else the input's own.
};

/// A batch that writes among its inputs keeps a record of what it wrote, in the form of a build
/// cache. Nothing else could tell an earlier output from a model that must not be replaced.
class OwnOutputs {
public:
    /// `folder` is the batch's output folder.
    OwnOutputs(const Path& folder, std::span<const Conversion> conversions);

    /// Takes out each input that is just as a batch wrote it, if what it was made from is among the
    /// inputs too.
    void pass_over(std::vector<Conversion>& conversions, std::vector<PassedOver>& passed) const;

    /// Stores it at once, so that an interrupted batch can be run again too.
    void add(const Path& input, const OutputFile& output);

    /// Drops the entries that later ones replaced, so that the same run leaves the same file.
    void compact() const;

private:
    std::string key_of(const Path& file) const;

    Path folder_;
    Path path_;
    BuildCache records_;
    bool is_kept_ = false;
    bool has_written_ = false;
};

}  // namespace rigmill::cli
