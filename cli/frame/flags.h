#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/core/paths.h"

namespace rigmill::cli {

/// One argument of a command, as plain data, so that whatever needs to know a command's arguments
/// reads the same declaration.
struct Flag {
    enum class Kind { toggle, number, text, path };

    enum class Role {
        setting,
        model_output,       ///< Where the model goes. In a manifest, that is for the job to say.
        own_output,         ///< A further file that the command writes, as a step too.
        command_line_only,  ///< It has no meaning in a manifest.
    };

    std::string names;       ///< "--tps", "-o,--output", or "IN" for a positional argument.
    std::string value_name;  ///< What the help calls its value.
    std::string help;
    Kind kind = Kind::text;
    std::function<void(const std::string&)> set;  ///< Throws a usage Error for a wrong value.
    std::vector<std::string> choices;
    std::string group;  ///< The heading it has in the help; empty for the command's own.
    bool repeats = false;
    bool required = false;
    Role role = Role::setting;
    bool path_has_label = false;  ///< Its value may be NAME=PATH.

    bool is_positional() const { return !names.starts_with('-'); }

    /// The last of the names: "--output".
    std::string long_name() const { return names.substr(names.rfind(',') + 1); }
};

/// The numbers that a flag accepts.
enum class Numbers { any, positive, not_negative, whole, whole_positive };

/// Declares flags that store into variables, which must outlive it.
class Flags {
public:
    /// The heading for the flags that follow.
    void start_group(std::string heading) { group_ = std::move(heading); }

    /// A shared flag gives way to a command's own of the same name.
    Flag& add(Flag flag);
    Flag& toggle(std::string names, bool& target, std::string help);
    Flag& text(std::string names, std::string value_name, std::string& target, std::string help);
    Flag& texts(std::string names, std::string value_name, std::vector<std::string>& target,
                std::string help);
    Flag& path(std::string names, std::string value_name, Path& target, std::string help);
    Flag& paths(std::string names, std::string value_name, std::vector<Path>& target,
                std::string help);

    /// -o, for the model that the command writes.
    Flag& output(Path& target,
                 std::string help = "The model to write; its extension picks the format");

    /// `T` is any arithmetic type, or an optional of one.
    template <class T>
    Flag& number(const char* names, const char* value_name, T& target, Numbers accepted,
                 std::string_view help) {
        return add_number(names, value_name, accepted, std::string(help),
                          [&target](double value) { store(target, value); });
    }

    /// One of some words, each of which stands for a value.
    template <class T>
    Flag& choice(const char* names, T& target, const std::vector<std::pair<std::string, T>>& values,
                 std::string_view help) {
        std::vector<std::string> words;
        words.reserve(values.size());
        for (const auto& value : values) words.push_back(value.first);
        return add_choice(names, words, std::string(help),
                          [&target, values](std::size_t i) { target = values[i].second; });
    }

    const std::deque<Flag>& all() const { return all_; }

private:
    template <class T>
    static void store(T& target, double value) {
        target = static_cast<T>(value);
    }
    template <class T>
    static void store(std::optional<T>& target, double value) {
        target = static_cast<T>(value);
    }

    Flag& add_number(std::string names, std::string value_name, Numbers accepted, std::string help,
                     const std::function<void(double)>& set);
    Flag& add_choice(std::string names, const std::vector<std::string>& words, std::string help,
                     const std::function<void(std::size_t)>& set);

    std::deque<Flag> all_;
    std::string group_;
};

}  // namespace rigmill::cli
