#pragma once

#include <string>
#include <vector>

#include "formats/syntax/json/value.h"
#include "lib/core/paths.h"
#include "lib/core/rules.h"

namespace rigmill::cli {

constexpr int manifest_version = 1;

/// One job of a manifest for one of its inputs. It points into the Manifest.
struct Task {
    const json::Value* shared_options = nullptr;
    const json::Value* job = nullptr;
    Path folder;       ///< The manifest's, which its paths start from.
    Path input;        ///< Empty for a job that makes its scene from nothing.
    Path within_glob;  ///< The input's path from where its pattern's wildcards start.
    Path tree;         ///< The folder where they start.
    bool has_wildcard = false;

    /// It reads what earlier rounds wrote, so it must wait for them.
    std::size_t round = 0;

    /// A path of the manifest, with {name}, {dir} and {path} filled in.
    Path resolve(const json::Value& path, std::size_t characters_to_skip = 0) const;

    /// The outputs, then the files that steps are told to write.
    std::vector<Path> outputs() const;

    /// For messages.
    std::string label() const;
};

class Manifest {
public:
    /// Throws an Error that names the place of a mistake.
    Manifest(std::string_view bytes, const Path& path);

    /// Each job for each of its inputs, in order. Throws if two would write one file.
    std::vector<Task> tasks(Diagnostics& diagnostics) const;

    /// What it ignores for all jobs, and so for the findings about itself too.
    RuleSet ignored_rules() const;

private:
    json::Value root_;
    Path folder_;
};

/// The elements of an array, a lone value as a list of one, or for null none.
std::vector<const json::Value*> one_or_many(const json::Value* value);

}  // namespace rigmill::cli
