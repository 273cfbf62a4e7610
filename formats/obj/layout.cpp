#include "formats/obj/layout.h"

#include <charconv>
#include <map>

#include "formats/obj/scanner.h"
#include "lib/core/encoding.h"
#include "lib/core/text.h"

namespace rigmill::obj {
namespace {

std::uint64_t smoothing_number(std::string_view text) {
    std::uint64_t number = 0;
    std::from_chars(text.data(), text.data() + text.size(), number);
    return equals_ignoring_case(text, "on") ? 1 : number;
}

}  // namespace

Layout layout_of(std::span<const Statement> statements, Index face_count) {
    using Names = std::pair<std::string_view, std::string_view>;
    Layout layout;
    std::map<Names, Index> part_of_names;
    Names names;
    Run run;
    std::vector<Index> others;
    const auto hand_over_others = [&] {
        std::vector<Index>& kept = layout.parts[run.part].other_statements;
        kept.insert(kept.end(), others.begin(), others.end());
        others.clear();
    };
    const auto end_run = [&](Index end_face) {
        if (end_face == run.end_face) return;
        run.first_face = std::exchange(run.end_face, end_face);
        run.part = part_of_names.try_emplace(names, count_of(layout.parts)).first->second;
        if (run.part == layout.parts.size())
            layout.parts.push_back({std::string(names.first), std::string(names.second)});
        hand_over_others();
        layout.runs.push_back(run);
    };

    for (Index i = 0; i < count_of(statements); ++i) {
        end_run(statements[i].after.faces);
        const std::string_view name = name_in(statements[i].text);
        switch (statements[i].kind) {
            case Statement::Kind::object: names.first = name; break;
            case Statement::Kind::group: names.second = name == "default" ? "" : name; break;
            case Statement::Kind::smoothing: run.smoothing = smoothing_number(name); break;
            case Statement::Kind::material: run.material_statement = i; break;
            case Statement::Kind::other: others.push_back(i); break;
            default: break;
        }
    }
    end_run(face_count);
    if (layout.parts.empty()) layout.parts.push_back({std::string(names.first)});
    hand_over_others();
    return layout;
}

MaterialsByName::MaterialsByName(std::span<const Material> materials, int codepage)
    : codepage_(codepage) {
    for (Index i = 0; i < count_of(materials); ++i) add(materials[i].name, i);
}

void MaterialsByName::add(std::string_view name, Index material) {
    const std::string utf8 = to_utf8(name, codepage_);
    exact_.try_emplace(utf8, material);
    in_lower_case_.try_emplace(to_lower(utf8), material);
}

Index MaterialsByName::find(std::string_view name) const {
    const std::string utf8 = to_utf8(name, codepage_);
    if (const auto found = exact_.find(utf8); found != exact_.end()) return found->second;
    const auto found = in_lower_case_.find(to_lower(utf8));
    return found == in_lower_case_.end() ? no_index : found->second;
}

}  // namespace rigmill::obj
