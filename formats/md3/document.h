#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/common/format.h"
#include "formats/common/quake/cube_look.h"
#include "formats/md3/model.h"
#include "formats/md3/skin.h"
#include "formats/side/ranges/quake3.h"

namespace rigmill::md3 {

/// For frames that no list gives a rate.
constexpr double usual_fps = 15;

/// A list of clips beside a model.
struct Animations {
    std::string file;                ///< Its bytes.
    bool named_after_model = false;  ///< "NAME.cfg", not "animation.cfg".
    ranges::AnimationConfig config;
    ranges::PlayerPart part = ranges::PlayerPart::whole;  ///< What the model is.
    std::string shared_name = "animation.cfg";            ///< In the letter case that it had.
};

/// A model with its side files.
struct Document : quake::ScriptedDocument {
    Model model;
    std::vector<Skin> skins;
    std::optional<Animations> animations;

    // How the scene was made from it.
    Index shown_skin = no_index;
    std::vector<std::string> shown_shaders;  ///< One for each surface; may be empty.
    bool whole_timeline = false;
};

/// Parses `bytes`, which are the file at `path`, and reads the side files beside that.
Document read_document(const ReadJob& job, const Path& path, std::string_view bytes);

/// The model's bytes. Its side files are added to the job.
std::string write_document(const WriteJob& job, const Document& document);

}  // namespace rigmill::md3
