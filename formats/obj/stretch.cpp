#include "formats/obj/stretch.h"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "formats/obj/scanner.h"
#include "formats/obj/usual_line.h"
#include "lib/core/text.h"

namespace rigmill::obj {
namespace {

enum class Keyword { position, uv, normal, face, line, point, other };

/// In lower case. `second` is a blank for a keyword of one letter.
[[gnu::always_inline]] inline Keyword keyword_of_letters(char first, char second) {
    if (first == 'f' && (second == ' ' || second == 'o')) return Keyword::face;
    if (first == 'v' && second == ' ') return Keyword::position;
    if (first == 'v' && second == 't') return Keyword::uv;
    if (first == 'v' && second == 'n') return Keyword::normal;
    if (first == 'l' && second == ' ') return Keyword::line;
    return first == 'p' && second == ' ' ? Keyword::point : Keyword::other;
}

Keyword keyword_of(std::string_view word) {
    if (word.empty() || word.size() > 2) return Keyword::other;
    return keyword_of_letters(to_lower(word[0]), word.size() == 2 ? to_lower(word[1]) : ' ');
}

/// The keyword and its length, if the text starts with one in lower case and a space. Else `other`.
std::pair<Keyword, std::size_t> usual_keyword_of(std::string_view text) {
    if (text.size() < 3 || (text[1] != ' ' && text[2] != ' ')) return {Keyword::other, 0};
    return {keyword_of_letters(text[0], text[1]), text[1] == ' ' ? 1 : 2};
}

Statement::Kind statement_kind(std::string_view keyword) {
    using enum Statement::Kind;
    constexpr std::string_view of_free_form[] = {
        "vp",   "cstype", "deg", "bmat", "step", "curv", "curv2", "surf", "parm", "trim", "hole",
        "scrv", "sp",     "end", "con",  "mg",   "bsp",  "bzp",   "cdc",  "cdp",  "res"};
    const std::string word = to_lower(keyword);
    if (word.empty()) return comment;
    if (word == "o") return object;
    if (word == "g") return group;
    if (word == "s") return smoothing;
    if (word == "usemtl") return material;
    if (word == "mtllib") return library;
    return std::ranges::count(of_free_form, word) > 0 ? free_form : other;
}

struct Corner {
    Index position = no_index;
    Index uv = no_index;
    Index normal = no_index;
};

/// Adds to an array that stays empty for as long as it would only repeat `corners`.
[[gnu::always_inline]] inline void add_parallel_index(std::vector<Index>& indices, Index index,
                                                      const std::vector<Index>& corners) {
    if (indices.empty()) {
        if (index == corners.back()) return;
        indices.reserve(corners.capacity());
        indices.assign(corners.begin(), corners.end() - 1);
    }
    indices.push_back(index);
}

class StretchParser {
public:
    StretchParser(Stretch& stretch, Geometry& whole)
        : stretch_(stretch),
          whole_(whole),
          own_(stretch.document.geometry),
          in_(stretch.text, stretch.first_line),
          seen_(stretch.before),
          total_(whole.counts()) {}

    void run() {
        own_.face_sizes.reserve(stretch_.counts.faces);
        own_.corners.reserve(std::size_t{3} * stretch_.counts.faces);
        for (read_usual_lines(); !in_.at_end(); read_usual_lines()) {
            const std::string_view word = in_.more() ? in_.word() : std::string_view();
            switch (keyword_of(word)) {
                case Keyword::position: read_position(); break;
                case Keyword::uv: read_uv(); break;
                case Keyword::normal: read_normal(); break;
                case Keyword::face: read_face(); break;
                case Keyword::line: read_line(); break;
                case Keyword::point: read_points(); break;
                case Keyword::other: read_statement(word); continue;
            }
            in_.skip_line();
        }
    }

private:
    using Numbers = std::array<float, 7>;

    void warn(const char* rule, std::string message) {
        stretch_.diagnostics.warn(rule, at_line(in_.line()), std::move(message));
    }

    [[gnu::flatten]] void read_usual_lines() {
        while (true) {
            const auto [keyword, length] = usual_keyword_of(in_.unread());
            UsualLine line(in_.unread().substr(length));
            if (!read_usual(keyword, line)) return;
            in_.start_line_at(line.place());
        }
    }

    /// Changes nothing if it fails.
    bool read_usual(Keyword keyword, UsualLine& line) {
        const auto read_into = [&]<class Vector>(std::vector<Vector>& list, Index& seen) {
            Vector value(0);
            if (!line.take_reals(value)) return false;
            list.at(seen++) = value;
            return true;
        };
        switch (keyword) {
            case Keyword::position: return read_into(whole_.positions, seen_.positions);
            case Keyword::uv: return read_into(whole_.uvs, seen_.uvs);
            case Keyword::normal: return read_into(whole_.normals, seen_.normals);
            case Keyword::face: return read_usual_face(line);
            default: return false;
        }
    }

    bool read_usual_face(UsualLine& line) {
        std::array<Corner, 4> corners;
        Index size = 0;
        for (; size < corners.size() && line.take(' '); ++size)
            if (!read_usual_corner(line, corners[size])) return false;
        if (size < 3 || !line.take_line_end()) return false;
        for (Index i = 0; i < size; ++i) add_corner(corners[i]);
        own_.face_sizes.push_back(size);
        return true;
    }

    bool read_usual_corner(UsualLine& line, Corner& corner) const {
        if (!line.take_index(total_.positions, corner.position)) return false;
        if (!line.take('/')) return true;
        if (!line.take('/')) {
            if (!line.take_index(total_.uvs, corner.uv)) return false;
            if (!line.take('/')) return true;
        }
        return line.take_index(total_.normals, corner.normal);
    }

    /// Too few numbers are an error, and ones that have no meaning a warning.
    void report_count(const char* expected, std::size_t count, std::size_t least) {
        std::string message = fmt::format("{}, but this has {}", expected, count);
        if (count < least) throw Error("wrong-count", at_line(in_.line()), std::move(message));
        warn("wrong-count", message + "; the rest are ignored");
    }

    /// Returns how many there are. Those that do not fit are left out.
    std::size_t read_numbers(Numbers& numbers) {
        std::size_t count = 0;
        for (; in_.more(); ++count) {
            const float value = in_.real(stretch_.diagnostics);
            if (count < numbers.size()) numbers[count] = value;
        }
        return count;
    }

    void read_position() {
        Numbers n{0, 0, 0, 1, 1, 1, 1};
        const std::size_t count = read_numbers(n);
        if (count < 3 || count == 5 || count > n.size())
            report_count("a vertex has 3 numbers, then perhaps a weight or a colour", count, 3);
        if (count == 4) stretch_.document.weights.emplace_back(seen_.positions, n[3]);
        if (count > 5) stretch_.colours.emplace_back(seen_.positions, Vec4(n[3], n[4], n[5], n[6]));
        whole_.positions.at(seen_.positions++) = {n[0], n[1], n[2]};
    }

    void read_uv() {
        Numbers n{};
        const std::size_t count = read_numbers(n);
        if (count < 1 || count > 3)
            report_count("a texture coordinate has 1 to 3 numbers", count, 1);
        if (n[2] != 0) stretch_.document.uv_depths.emplace_back(seen_.uvs, n[2]);
        whole_.uvs.at(seen_.uvs++) = {n[0], n[1]};
    }

    void read_normal() {
        Numbers n{};
        const std::size_t count = read_numbers(n);
        if (count != 3) report_count("a normal has 3 numbers", count, 3);
        whole_.normals.at(seen_.normals++) = {n[0], n[1], n[2]};
    }

    /// An index from 0 into a list of `total` entries, `seen` of which come before this line.
    /// no_index for an empty slot.
    [[gnu::always_inline]] Index read_index(Index seen, Index total, Keyword list) {
        const bool relative = in_.skip('-');
        std::int64_t number = 0;
        if (!in_.digits(number) && !(in_.skip('+') && in_.digits(number))) return no_index;
        const std::int64_t index = relative ? seen - number : number - 1;
        if (number != 0 && index >= 0 && index < total) return static_cast<Index>(index);
        return index_out_of_range(relative ? -number : number, relative ? seen : total, list);
    }

    [[gnu::cold]] Index index_out_of_range(std::int64_t number, Index available, Keyword list) {
        const char* what = list == Keyword::position ? "vertex"
                           : list == Keyword::uv     ? "texture coordinate"
                                                     : "normal";
        // Some exporters fill the slots of a list that they do not write.
        if (list != Keyword::position && (number == 0 || available == 0)) {
            warn("bad-index", fmt::format("a {} that does not exist is left out", what));
            return no_index;
        }
        throw Error("bad-index", at_line(in_.line()),
                    fmt::format("there is no {} {}: the file has {}{}, counted from 1", what,
                                number, available, number < 0 ? " so far" : ""));
    }

    [[gnu::always_inline]] Corner read_corner() {
        const std::size_t start = in_.offset();
        Corner corner;
        corner.position = read_index(seen_.positions, total_.positions, Keyword::position);
        if (in_.skip('/')) {
            corner.uv = read_index(seen_.uvs, total_.uvs, Keyword::uv);
            if (in_.skip('/'))
                corner.normal = read_index(seen_.normals, total_.normals, Keyword::normal);
        }
        if (corner.position == no_index || !in_.at_number_end())
            in_.fail_at_word(start, "bad-index", "indices such as 7 or 7/3/5");
        return corner;
    }

    [[gnu::always_inline]] void add_corner(const Corner& corner) {
        own_.corners.push_back(corner.position);
        if (total_.uvs > 0) add_parallel_index(own_.uv_corners, corner.uv, own_.corners);
        if (total_.normals > 0)
            add_parallel_index(own_.normal_corners, corner.normal, own_.corners);
    }

    void read_face() {
        Index size = 0;
        for (; in_.more(); ++size) add_corner(read_corner());
        if (size > 0) own_.face_sizes.push_back(size);
        if (size < 3) warn("wrong-count", "a face has fewer than 3 corners");
    }

    void read_line() {
        Index size = 0;
        for (Corner previous; in_.more(); ++size) {
            const Corner corner = read_corner();
            if (size > 0) {
                add_corner(previous);
                add_corner(corner);
                own_.face_sizes.push_back(2);
            }
            previous = corner;
        }
        if (size < 2) warn("wrong-count", "a line with fewer than 2 vertices is left out");
    }

    void read_points() {
        while (in_.more()) {
            add_corner(read_corner());
            own_.face_sizes.push_back(1);
        }
    }

    void read_statement(std::string_view keyword) {
        const std::size_t line = in_.line();
        std::string text = in_.rest();
        if (keyword.empty() && text.empty()) return;
        seen_.faces = count_of(own_.face_sizes);
        stretch_.document.statements.push_back(
            {statement_kind(keyword), std::string(keyword), std::move(text), seen_, line});
    }

    Stretch& stretch_;
    Geometry& whole_;
    Geometry& own_;
    Scanner in_;
    Counts seen_;
    Counts total_;
};

}  // namespace

[[gnu::flatten]] void count_statements(Stretch& stretch) {
    Scanner in(stretch.text, 0);
    Counts counts;
    const auto count = [&](Keyword keyword) {
        switch (keyword) {
            case Keyword::position: ++counts.positions; break;
            case Keyword::uv: ++counts.uvs; break;
            case Keyword::normal: ++counts.normals; break;
            case Keyword::face: ++counts.faces; break;
            default: ++stretch.other_statements;
        }
    };
    const auto count_usual = [&](const char* next_line) {
        const Keyword keyword = usual_keyword_of(in.unread()).first;
        if (keyword == Keyword::other) return false;
        count(keyword);
        in.start_line_at(next_line);
        return true;
    };
    for (; !in.at_end(); in.skip_statement()) {
        pass_usual_lines(in.unread(), count_usual);
        count(keyword_of(in.more() ? in.word() : std::string_view()));
    }
    stretch.counts = counts;
    stretch.lines = in.line();
}

void parse_stretch(Stretch& stretch, Geometry& whole) {
    StretchParser(stretch, whole).run();
}

void read_exact_positions(const Stretch& stretch, Geometry& whole) {
    Scanner in(stretch.text);
    for (Index next = stretch.before.positions; !in.at_end(); in.skip_statement()) {
        if (keyword_of(in.more() ? in.word() : std::string_view()) != Keyword::position) continue;
        glm::dvec3& exact = whole.exact_positions.at(next);
        exact = whole.positions[next++];
        for (int axis = 0; axis < 3 && in.more(); ++axis) {
            std::string word(in.word());
            std::ranges::replace(word, ',', '.');
            exact[axis] = parse_number(word.substr(0, word.find('#'))).value_or(exact[axis]);
            // What was repaired, as "1.#IND00" is, stays so.
            if (whole.positions[next - 1][axis] == 0) exact[axis] = 0;
        }
    }
}

}  // namespace rigmill::obj
