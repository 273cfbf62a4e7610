#include "formats/gltf/remainder.h"

#include <algorithm>

#include <fmt/core.h>

#include "formats/gltf/constants.h"
#include "formats/gltf/pointers.h"

namespace rigmill::gltf {
namespace {

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, word) > 0;
}

bool has_foreign_extras(const Element& extras) {
    if (!extras.is_object()) return static_cast<bool>(extras);
    return std::ranges::any_of(extras.members(),
                               [](const auto& member) { return !is_modelled_extra(member.first); });
}

class Survey {
public:
    explicit Survey(const Document& document) : root_(document.root()) {
        note(!document.other_chunks.empty(), "unknown chunks");
    }

    std::map<std::string, Fate> run() {
        for (const auto& [section, contents] : root_.members()) survey_section(section, contents);
        note(static_cast<bool>(root_["asset"]["copyright"]), "the copyright notice", Fate::carried);
        note(root_["scenes"].size() > 1, "scenes other than the default one");
        for (const Element& camera : root_["cameras"].items()) {
            note(static_cast<bool>(camera["orthographic"]), "orthographic projection",
                 Fate::carried_with_cameras);
            note(static_cast<bool>(camera["perspective"]["aspectRatio"]), "aspect ratios",
                 Fate::carried_with_cameras);
        }
        for (const Element& mesh : root_["meshes"].items())
            for (const Element& primitive : mesh["primitives"].items()) survey_primitive(primitive);
        for (const Element& material : root_["materials"].items()) survey_material(material);
        for (const Element& sampler : root_["samplers"].items()) survey_sampler(sampler);
        return std::move(found_);
    }

private:
    void note(bool is_present, const std::string& what, Fate fate = Fate::lost) {
        if (is_present) found_[what] = std::max(found_[what], fate);
    }

    void survey_section(std::string_view section, const Element& contents) {
        if (section == "extras")
            return note(has_foreign_extras(contents), "the file's extras", Fate::carried);
        const bool goes_with_materials = is_one_of(section, {"materials", "textures", "samplers"});
        const Fate fate = goes_with_materials    ? Fate::carried_with_materials
                          : section == "cameras" ? Fate::carried_with_cameras
                                                 : Fate::lost;
        if (section == "extensions") survey_extensions(contents, fate);

        const bool keeps_own_extras =
            is_one_of(section, {"nodes", "meshes", "animations", "asset"});
        for (const Element& part : contents.is_array() ? contents.items() : std::vector{contents}) {
            if (!part.is_object()) continue;
            const Element own = part["extras"];
            part.walk([&](std::string_view key, const Element& member) {
                if (key == "extensions") survey_extensions(member, fate);
                if (key != "extras") return true;
                const bool is_kept = keeps_own_extras && member == own && own.is_object();
                note(has_foreign_extras(member),
                     fmt::format("extras {} {}", member == own ? "of" : "within", section),
                     is_kept ? Fate::carried : fate);
                return false;
            });
        }
    }

    void survey_extensions(const Element& extensions, Fate fate) {
        if (!extensions.is_object()) return;
        for (const auto& [name, contents] : extensions.members()) {
            if (name == pointer_extension && contents.is_object() &&
                contents["pointer"].is_text()) {
                note(!parse_pointer(contents["pointer"].text()),
                     "the animation of properties other than UV transforms and fields of view",
                     fate);
                continue;
            }
            note(!is_one_of(name, {lights_extension, specular_extension, unlit_extension,
                                   placement_extension}),
                 fmt::format("the extension {}", name), fate);
        }
    }

    void survey_primitive(const Element& primitive) {
        for (const auto& member : primitive["attributes"].members()) {
            const std::string_view name = member.first;
            const auto is_prefix = [&](std::string_view prefix) {
                return name.starts_with(prefix);
            };
            note(name.starts_with('_') && std::ranges::none_of(vertex_data_prefixes, is_prefix),
                 "the names of custom attributes", Fate::carried_with_vertex_data);
        }
        for (const Element& target : primitive["targets"].items())
            for (const auto& [name, accessor] : target.members())
                note(!is_one_of(name, {"POSITION", "NORMAL"}),
                     "morphing of tangents, UVs and colours", Fate::carried_with_meshes);
    }

    void survey_material(const Element& material) {
        constexpr Fate fate = Fate::carried_with_materials;
        note(material["normalTexture"]["scale"].number(1) != 1 ||
                 material["occlusionTexture"]["strength"].number(1) != 1,
             "the strength of normal and occlusion maps", fate);
        note(static_cast<bool>(material.extension(specular_extension)["specularTexture"]),
             "maps of specular strength", fate);
    }

    void survey_sampler(const Element& sampler) {
        constexpr Fate fate = Fate::carried_with_materials;
        constexpr unsigned nearest = 9728;
        note(sampler["magFilter"].whole(0) == nearest, "nearest-texel filtering", fate);
        note(sampler["wrapS"].whole(wrap_codes[0]) != sampler["wrapT"].whole(wrap_codes[0]),
             "wrapping that differs between u and v", fate);
    }

    Element root_;
    std::map<std::string, Fate> found_;
};

}  // namespace

std::map<std::string, Fate> remainder_of(const Document& document) {
    return Survey(document).run();
}

bool is_modelled_extra(std::string_view key) {
    return key == timing_extra || key == target_names_extra;
}

}  // namespace rigmill::gltf
