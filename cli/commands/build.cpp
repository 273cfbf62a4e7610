#include "cli/jobs/build.h"

#include "cli/commands/commands.h"
#include "lib/core/disk.h"

namespace rigmill::cli {
namespace {

class Build final : public Command {
    void declare(Flags& flags, Settings& /*settings*/) override {
        flags.path("MANIFEST", "", options_.manifest, "The jobs (default: rigmill.json)");
        flags.number("-j,--jobs", "N", options_.threads, Numbers::whole_positive,
                     "Jobs at a time (default: one per core)");
        flags.toggle("-n,--dry-run", options_.dry_run, "Only say what would run, and why");
        flags.toggle("--force", options_.force, "Run every job");
        flags.toggle("--clean", options_.clean,
                     "Remove the outputs of earlier runs that no job writes now");
        options_.reports.declare(flags);
        flags
            .path("--cache", "FILE", options_.cache,
                  "Where to record what was built (default: .rigmill.cache beside it)")
            .role = Flag::Role::own_output;
    }

    Outcome run(Context& context) override {
        if (is_folder(options_.manifest)) options_.manifest /= "rigmill.json";
        if (options_.dry_run) context.settings.depfile.clear();
        return build_manifest(options_, context);
    }

    BuildOptions options_;
};

}  // namespace

CommandEntry build_command() {
    return {"build", "Run a manifest of jobs, redoing only what changed",
            "A job runs again only if a file that it read, wrote or looked for, its settings or\n"
            "rigmill's version changed. 'rigmill manual schema' prints the manifest's JSON Schema.",
            "rigmill build assets/rigmill.json --dry-run", make_command<Build>};
}

}  // namespace rigmill::cli
