#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/jobs/messages.h"

namespace rigmill::cli {

constexpr int report_version = 1;

/// The files that --report names: pages for people, and JSON for scripts.
class Reports {
public:
    void declare(Flags& flags);
    bool are_wanted() const { return !files_.empty(); }

    /// How much they need to know of each job.
    Detail detail() const;

    /// Throws if one would replace an input that is known so far, or one of `outputs`. Call it
    /// before the work too, so that none is done in vain.
    void refuse_clashes(std::span<const Path> outputs, Context& context) const;

    bool include(const Path& file) const;

    /// Writes them at once, since they are wanted most when jobs have failed.
    void write(const std::string& title, std::span<const Account> accounts,
               std::span<const PassedOver> passed_over, Context& context) const;

private:
    std::vector<Path> files_;
};

/// The page, with "{{report}}" where its data goes. The build makes it of the files in report/.
std::string_view report_page();

}  // namespace rigmill::cli
