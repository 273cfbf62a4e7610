#pragma once

#include <functional>
#include <vector>

#include "cli/frame/context.h"
#include "cli/jobs/report.h"

namespace rigmill::cli {

struct Batch {
    std::vector<Path> inputs;  ///< Files and folders.
    Path folder;
    std::string extension;
    bool keep_extension = false;
    std::size_t threads = 0;
    std::vector<std::string> kinds;  ///< The extensions to take. Empty for all models.
    Reports reports;
};

using ConvertFile = std::function<void(const Path& input, const Path& output, Context& context)>;

/// Converts each model among the inputs. One below an input folder goes to the same place below the
/// output folder. Throws before any work if two would be written to one file.
Outcome convert_batch(const Batch& batch, const ConvertFile& convert, Context& context);

/// Converts the batch's one input to `output`, as a job that the reports tell of.
Outcome convert_and_report(const Batch& batch, const Path& output, const ConvertFile& convert,
                           Context& context);

}  // namespace rigmill::cli
