#pragma once

#include <optional>
#include <vector>

#include "cli/frame/context.h"
#include "cli/frame/flags.h"
#include "formats/side/act/move_callbacks.h"
#include "lib/anim/split.h"

namespace rigmill::cli {

/// --cbd and --cbd-out, for the commands that change when things happen in a clip. Without --cbd
/// its functions do nothing.
class CallbackFlags {
public:
    void declare(Flags& flags);

    /// Puts the callbacks into the clips as events. Call this before the scene is changed.
    void lend_to(Scene& scene, const Path& input, const Path& output, Context& context);

    // Each takes them out again, and adds the new .CBD file to the outputs.
    void follow_split(Scene& scene, const SplitResult& split, bool keep_source, Context& context);
    void follow_retime(Scene& scene, Context& context);

private:
    void choose_new_file(const Path& input, const Path& output);
    std::vector<act::MovedClip> take_back(Scene& scene, const Context& context) const;

    Path file_;
    Path new_file_;
    Path model_;
    std::optional<ini::Document> document_;
    std::vector<std::string> sections_;  ///< For each clip.
};

}  // namespace rigmill::cli
