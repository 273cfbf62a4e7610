#pragma once

#include "formats/iwf/to_scene.h"

// A level in words.
namespace rigmill::iwf {

/// How Source::unmodelled names the entities that baking turns into meshes.
constexpr std::string_view unbaked_entities =
    "terrain, tree and reference entities (which 'rigmill bake' turns into meshes)";
constexpr std::string_view unbaked_skyboxes = "skyboxes";

/// For Source::details: the counts that a scene does not show, then a line for each entity.
std::vector<std::pair<std::string, std::string>> details_of(const Document& document,
                                                            const LevelContents& contents);

/// For Source::unmodelled.
std::vector<std::string> unmodelled_kinds(const Document& document, const LevelContents& contents);

}  // namespace rigmill::iwf
