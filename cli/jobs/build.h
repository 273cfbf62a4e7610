#pragma once

#include "cli/frame/context.h"
#include "cli/jobs/report.h"

namespace rigmill::cli {

struct BuildOptions {
    Path manifest = "rigmill.json";
    Path cache;  ///< Empty for ".NAME.cache" beside the manifest.
    std::size_t threads = 0;
    bool dry_run = false;
    bool force = false;
    bool clean = false;
    Reports reports;
};

/// Runs the tasks of a manifest that are not fresh.
Outcome build_manifest(const BuildOptions& options, Context& context);

}  // namespace rigmill::cli
