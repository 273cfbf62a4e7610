#include "formats/common/codepage.h"

#include <set>

#include "lib/core/codepage_guess.h"

namespace rigmill {

int codepage_of(std::string_view text, const ReadOptions& options, Diagnostics& diagnostics) {
    if (options.keeps_codepage || options.codepage != western_codepage || is_utf8(text))
        return options.codepage;
    return recognise_codepage(text, diagnostics);
}

int codepage_of(const Scene& scene, const ReadOptions& options, Diagnostics& diagnostics) {
    std::set<std::string_view> names;
    const auto gather = [&](const auto& parts, auto name) {
        for (const auto& part : parts)
            if (!is_utf8(part.*name)) names.insert(part.*name);
    };
    gather(scene.nodes, &Node::name);
    gather(scene.meshes, &Mesh::name);
    gather(scene.materials, &Material::name);
    gather(scene.textures, &Texture::name);
    gather(scene.clips, &Clip::name);
    for (const Mesh& mesh : scene.meshes) gather(mesh.bones, &Bone::name);
    for (const Clip& clip : scene.clips) gather(clip.tracks, &Track::node_name);

    std::string lines;
    for (const std::string_view name : names) lines.append(name).push_back('\n');
    return codepage_of(lines, options, diagnostics);
}

}  // namespace rigmill
