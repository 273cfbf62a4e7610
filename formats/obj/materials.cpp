#include "formats/obj/materials.h"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include "formats/obj/scanner.h"
#include "lib/core/text.h"
#include "lib/scene/look.h"

namespace rigmill::obj {
namespace {

using Role = TextureMap::Role;

/// The first keyword for each role is the one that we write.
constexpr std::pair<std::string_view, Role> map_keywords[] = {
    {"map_Kd", Role::diffuse},   {"map_Ka", Role::ambient},      {"map_Ks", Role::specular},
    {"map_Ns", Role::shininess}, {"map_Ke", Role::emissive},     {"map_d", Role::opacity},
    {"bump", Role::bump},        {"map_bump", Role::bump},       {"norm", Role::normal},
    {"map_Kn", Role::normal},    {"disp", Role::displacement},   {"map_disp", Role::displacement},
    {"refl", Role::reflection},  {"map_refl", Role::reflection}, {"map_Pr", Role::roughness},
    {"map_Pm", Role::metalness}};

constexpr std::pair<std::string_view, Vec3 Material::*> colour_keywords[] = {
    {"Ka", &Material::ambient}, {"Ks", &Material::specular}, {"Ke", &Material::emissive}};

template <class Value, std::size_t size>
std::optional<Value> meaning_of(std::string_view keyword,
                                const std::pair<std::string_view, Value> (&table)[size]) {
    for (const auto& [name, value] : table)
        if (equals_ignoring_case(keyword, name)) return value;
    return std::nullopt;
}

bool is_modelled(std::string_view keyword) {
    const std::string word = to_lower(keyword);
    return meaning_of(word, map_keywords) || meaning_of(word, colour_keywords) || word == "kd" ||
           word == "ns" || word == "d" || word == "tr" || word == "illum" || word == "pr" ||
           word == "pm";
}

/// MTL counts v from the bottom and the scene from the top. This converts either way.
Vec2 flipped_offset(const Vec2& offset, const Vec2& scale) {
    return {offset.x, (1 - scale.y) - offset.y};
}

class MaterialReader {
public:
    MaterialReader(Diagnostics& diagnostics, std::set<std::string>& unmodelled)
        : diagnostics_(diagnostics), unmodelled_(unmodelled) {}

    Material read(const MtlMaterial& definition) {
        material_.name = definition.name;
        for (const MtlStatement& statement : definition.statements) {
            line_ = statement.line;
            if (statement.texture != no_index)
                read_map(statement);
            else if (!statement.keyword.empty() && !is_map_keyword(statement.keyword))
                read_value(statement);
        }
        settle_what_maps_imply();
        // One exporter writes Tr equal to d, so d wins.
        material_.diffuse.w = std::clamp(opacity_.value_or(1 - transparency_), 0.0f, 1.0f);
        if (Vec3(material_.diffuse) == Vec3(0) && material_.map(Role::diffuse)) {
            diagnostics_.warn("black-material", {},
                              fmt::format("'Kd 0 0 0' would hide the texture of '{}', and is read "
                                          "as white",
                                          material_.name));
            material_.diffuse = Vec4(Vec3(1), material_.diffuse.w);
        }
        return std::move(material_);
    }

private:
    /// A map whose value is not given stands for itself.
    void settle_what_maps_imply() {
        const auto stands_alone = [&](Role role, const char* keyword) {
            return material_.map(role) != nullptr && !given_.contains(keyword);
        };
        if (stands_alone(Role::emissive, "ke")) material_.emissive = Vec3(1);
        if (stands_alone(Role::metalness, "pm")) material_.metalness = 1;
        if (stands_alone(Role::roughness, "pr")) roughness_ = 1;
        if (!roughness_) return;
        material_.shininess = shininess_of(*roughness_);
        if (material_.specular == Vec3(0)) material_.specular = usual_specular;
    }

    /// None, and a warning, if there is anything else.
    std::vector<float> numbers_in(std::string_view text) {
        std::vector<float> numbers;
        try {
            for (Scanner in(text, line_); in.more();) numbers.push_back(in.real(diagnostics_));
        } catch (const Error& error) {
            diagnostics_.warn("bad-number", at_line(line_),
                              fmt::format("{}; the statement is ignored", error.what()));
            numbers.clear();
        }
        return numbers;
    }

    void read_value(const MtlStatement& statement) {
        const std::string keyword = to_lower(statement.keyword);
        std::string_view text = statement.text;
        if (!is_modelled(keyword)) {
            if (!has_no_effect(keyword, text)) unmodelled_.insert(statement.keyword);
            return;
        }
        if (starts_with_ignoring_case(text, "-halo")) {
            unmodelled_.insert("-halo");
            text.remove_prefix(std::size("-halo") - 1);
        }
        const std::vector<float> n = numbers_in(text);
        if (n.empty()) return;
        given_.insert(keyword);
        const Vec3 colour = n.size() < 3 ? Vec3(n[0]) : Vec3(n[0], n[1], n[2]);
        if (const auto member = meaning_of(keyword, colour_keywords)) material_.** member = colour;
        if (keyword == "kd") material_.diffuse = Vec4(colour, 1);
        if (keyword == "ns") material_.shininess = n[0];
        if (keyword == "pr") roughness_ = n[0];
        if (keyword == "pm") material_.metalness = std::clamp(n[0], 0.0f, 1.0f);
        if (keyword == "d") opacity_ = n[0];
        if (keyword == "tr") transparency_ = n[0];
        if (keyword == "illum") material_.unlit = n[0] == 0;
        if (keyword == "illum" && n[0] > 2) unmodelled_.insert("illum above 2");
    }

    /// Exporters write these for every material.
    static bool has_no_effect(std::string_view keyword, std::string_view text) {
        const std::vector<std::string_view> words = split_words(name_in(text));
        return (keyword == "ni" || keyword == "tf") &&
               std::ranges::all_of(words, [](auto word) { return parse_number(word) == 1.0; });
    }

    Vec2 pair_in(const MapText::Option& option, Vec2 pair) {
        for (int i = 0; i < 2 && i < static_cast<int>(option.arguments.size()); ++i)
            for (const float number : numbers_in(option.arguments[i])) pair[i] = number;
        return pair;
    }

    void read_map(const MtlStatement& statement) {
        const std::optional<Role> role = meaning_of(statement.keyword, map_keywords);
        if (!role) {
            unmodelled_.insert(statement.keyword);
            return;
        }
        TextureMap map{.role = *role, .texture = statement.texture};
        for (const MapText::Option& option : parse_map(statement.text).options) {
            const std::string name = to_lower(option.name);
            if (name == "-s")
                map.scale = pair_in(option, Vec2(1));
            else if (name == "-o")
                map.offset = pair_in(option, Vec2(0));
            else if (name == "-bm" && pair_in(option, Vec2(1)).x == 1)
                continue;
            else if (name != "-clamp")
                unmodelled_.insert(name);
            else if (equals_ignoring_case(option.arguments[0], "on"))
                map.wrap = TextureMap::Wrap::clamp;
        }
        map.offset = flipped_offset(map.offset, map.scale);
        material_.maps.push_back(map);
    }

    Diagnostics& diagnostics_;
    std::set<std::string>& unmodelled_;
    Material material_;
    std::set<std::string> given_;
    std::optional<float> roughness_;
    std::optional<float> opacity_;
    float transparency_ = 0;
    std::size_t line_ = 0;
};

std::string numbers_text(std::initializer_list<float> numbers) {
    std::vector<std::string> words;
    char digits[longest_number_text];
    for (const float number : numbers) words.emplace_back(digits, print_real(digits, number));
    return join(words, " ");
}

std::string colour_text(const Vec3& colour) {
    return numbers_text({colour.x, colour.y, colour.z});
}

std::string map_text(const MapText& map, Index texture, const WriteJob& job) {
    const std::string file = to_utf8(job.texture_names[texture], job.scene.source.codepage);
    return print_map({map.options, file});
}

void add_map_statement(const TextureMap& map, const WriteJob& job, std::vector<MtlStatement>& out) {
    const auto* entry =
        std::ranges::find(map_keywords, map.role, &std::pair<std::string_view, Role>::second);
    if (entry == std::end(map_keywords))
        return job.dropped("occlusion and metallic-roughness maps", "MTL has no place for them");
    if (map.wrap == TextureMap::Wrap::mirror)
        job.dropped("the mirrored wrapping of texture maps", "MTL only repeats or clamps");

    const Vec2 offset = flipped_offset(map.offset, map.scale);
    std::string text;
    if (map.scale != Vec2(1)) text += "-s " + numbers_text({map.scale.x, map.scale.y, 1}) + ' ';
    if (offset != Vec2(0)) text += "-o " + numbers_text({offset.x, offset.y, 0}) + ' ';
    if (map.wrap == TextureMap::Wrap::clamp) text += "-clamp on ";
    out.push_back({std::string(entry->first), text + map_text({}, map.texture, job)});
}

std::vector<MtlStatement> new_statements(const Material& material, const WriteJob& job) {
    constexpr float highest_exponent = 1000;
    const float opacity = material.alpha == Material::Alpha::opaque ? 1 : material.diffuse.w;
    std::vector<MtlStatement> out{{"Ka", colour_text(material.ambient)},
                                  {"Kd", colour_text(Vec3(material.diffuse))},
                                  {"Ks", colour_text(material.specular)}};
    if (material.emissive != Vec3(0)) out.push_back({"Ke", colour_text(material.emissive)});
    out.push_back({"Ns", numbers_text({std::min(material.shininess, highest_exponent)})});
    if (material.metalness > 0 || material.shininess > highest_exponent ||
        material.map(Role::roughness)) {
        out.push_back({"Pr", numbers_text({roughness_of(material.shininess)})});
        out.push_back({"Pm", numbers_text({material.metalness})});
    }
    out.push_back({"d", numbers_text({opacity})});
    out.push_back({"illum", material.unlit ? "0" : "2"});
    for (const TextureMap& map : material.maps) add_map_statement(map, job, out);

    // Naming the diffuse map again says that its alpha counts.
    const TextureMap* diffuse = material.map(Role::diffuse);
    const bool uses_alpha =
        material.alpha == Material::Alpha::cut_out || material.alpha == Material::Alpha::blend;
    if (diffuse && uses_alpha && !material.map(Role::opacity)) {
        TextureMap again = *diffuse;
        again.role = Role::opacity;
        add_map_statement(again, job, out);
    }
    return out;
}

bool is_unchanged(const Material& material, const MtlMaterial& original) {
    Diagnostics reported_already;
    std::set<std::string> unmodelled;
    Material as_read = to_material(original, reported_already, unmodelled);
    as_read.name = material.name;
    as_read.origin = material.origin;
    return as_read == material;
}

}  // namespace

Material to_material(const MtlMaterial& definition, Diagnostics& diagnostics,
                     std::set<std::string>& unmodelled) {
    return MaterialReader(diagnostics, unmodelled).read(definition);
}

std::vector<MtlStatement> to_statements(const Material& material, const MtlMaterial* original,
                                        const WriteJob& job) {
    if (!original) return new_statements(material, job);
    const bool unchanged = is_unchanged(material, *original);
    std::vector<MtlStatement> out;
    if (!unchanged) out = new_statements(material, job);
    for (const MtlStatement& statement : original->statements) {
        if (!unchanged && is_modelled(statement.keyword)) continue;
        out.push_back(statement);
        if (statement.texture < job.texture_names.size())
            out.back().text = map_text(parse_map(statement.text), statement.texture, job);
    }
    return out;
}

}  // namespace rigmill::obj
