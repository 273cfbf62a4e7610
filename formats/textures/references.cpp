#include "formats/textures/references.h"

namespace rigmill {

void locate_textures(Scene& scene, const ReadJob& job) {
    for (Texture& texture : scene.textures) {
        if (!texture.embedded.empty() || !texture.file.empty()) continue;
        const std::string name = to_utf8(texture.name, job.options.codepage);
        if (const auto file = find_ignoring_case(job.path.parent_path(), name))
            texture.file = path_to_utf8(*file);
    }
}

std::vector<std::string> plan_texture_references(const Format& /*format*/, const WriteJob& job) {
    std::vector<std::string> names;
    for (const Texture& texture : job.scene.textures) names.push_back(texture.name);
    return names;
}

}  // namespace rigmill
