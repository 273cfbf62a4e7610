#pragma once

#include <cstdint>
#include <exception>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace rigmill {

enum class Level { note, warning, error };

/// A place in a file: a line and column counted from 1 in text, a byte offset in binary data, or
/// neither for the file as a whole.
struct Location {
    std::string file;
    std::size_t line = 0;
    std::size_t column = 0;
    std::optional<std::size_t> offset;

    bool operator==(const Location&) const = default;
};

inline Location at_line(std::size_t line, std::size_t column = 0) {
    return {.line = line, .column = column};
}
inline Location at_offset(std::size_t offset) {
    return {.offset = offset};
}

/// One finding of a reader, a writer, an operation or lint.
struct Diagnostic {
    std::string rule;  ///< A stable name, such as "wrong-count".
    Level level = Level::error;
    Location where;
    std::string message;
    std::string hint;       ///< What to do about it. May be empty.
    std::size_t count = 1;  ///< How many findings were folded into this one.
};

/// Whose fault a failure is. The command line exits with 1 for the first and 2 for the others.
enum class Fault { bad_input, usage, file_system };

/// What every function of the library throws when it cannot do its job.
class Error : public std::exception {
public:
    Error(std::string rule, Location where, std::string message, std::string hint = {},
          Fault fault = Fault::bad_input);

    const char* what() const noexcept override { return diagnostic_.message.c_str(); }
    const Diagnostic& diagnostic() const { return diagnostic_; }
    Fault fault() const { return fault_; }

    /// Names the file, unless one is named already.
    void blame(const std::string& file);

private:
    Diagnostic diagnostic_;
    Fault fault_;
};

/// An Error for options that make no sense, whatever the input holds.
Error usage_error(std::string message, std::string hint = {});

/// Collects notes and warnings in the order they arise. Findings with the same rule, file and
/// message fold into the first, as do those past the fiftieth of one rule in one file.
class Diagnostics {
public:
    void add(Diagnostic diagnostic);
    void note(std::string rule, Location where, std::string message, std::string hint = {});
    void warn(std::string rule, Location where, std::string message, std::string hint = {});

    const std::vector<Diagnostic>& all() const { return all_; }
    bool has_warnings() const;

    /// Runs `work`, naming `file` in each finding and Error that names no file itself. This is
    /// why parsers and operations need not know what their input is called.
    template <class Work>
    decltype(auto) about(std::string file, Work&& work) {
        const Subject subject(*this, std::move(file));
        try {
            return std::forward<Work>(work)();
        } catch (Error& error) {
            error.blame(file_);
            throw;
        }
    }

private:
    struct Subject {
        Subject(Diagnostics& diagnostics, std::string file)
            : owner(diagnostics), outer(std::exchange(diagnostics.file_, std::move(file))) {}
        ~Subject() { owner.file_ = std::move(outer); }
        Diagnostics& owner;
        std::string outer;
    };

    std::vector<Diagnostic> all_;
    std::map<std::pair<std::string, std::string>, std::vector<std::size_t>> by_rule_and_file_;
    std::string file_;
};

const char* to_string(Level level);

/// "hero.x:14:9", "hero.x:0x1a4" or "hero.x".
std::string to_string(const Location& where);

}  // namespace rigmill
