#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "cli/frame/console.h"
#include "cli/frame/depfile.h"
#include "cli/frame/settings.h"
#include "lib/core/files.h"
#include "lib/scene/scene.h"

namespace rigmill::cli {

/// The program's exit codes.
enum class Outcome { done = 0, findings = 1, cannot_run = 2 };

/// Runs `work`, and returns whatever it throws as an Error.
std::optional<Error> failure_of(const std::function<void()>& work);

/// Whether it is "-", which stands for standard input or output.
bool is_standard_stream(const Path& path);

/// One run of a command, or one job of many. Its files and its text are held back until it has
/// succeeded, so a failed run writes nothing and claims nothing.
class Context {
public:
    explicit Context(const Console& streams) : console(streams) {}

    const Console& console;
    Settings settings;
    Diagnostics diagnostics;

    Scene read_model(const Path& path);

    /// Likewise, but --source-tps holds only if the file states no rate. For a command's second
    /// kind of input, which may have been made from the first.
    Scene read_model_keeping_rate(const Path& path);

    /// All of standard input, with a name whose extension tells its format.
    OutputFile read_standard_input() const;

    /// Reads any other input, such as a range list.
    FileContents read_file(const Path& path);

    /// Counts a scene's files and textures as read, if read_model did not read it.
    void depend_on(const Scene& scene);
    void depend_on(const Path& file) { inputs_.push_back(path_to_utf8(file)); }

    /// Throws if no format is written under that name. Call it before the work, not after.
    void check_output(const Path& path) const;

    /// Applies --alpha and its like.
    void restyle(Scene& scene);

    /// Restyles, applies the adjustments, encodes the scene and adds a summary line.
    void write_model(Scene scene, const Path& path);
    void write_file(OutputFile file) { outputs_.push_back(std::move(file)); }

    /// What the command was asked for.
    void print(std::string_view text) { text_ += text; }

    /// What the command did on the way, which --quiet leaves out.
    void report(std::string_view text);
    void discard_text() { text_.clear(); }

    /// For the depfile of a command whose jobs have contexts of their own.
    void add_rule(Dependencies rule) { rules_.push_back(std::move(rule)); }

    /// Writes the files and prints the findings and the text. Throws, having written nothing, if
    /// --strict meets a warning.
    void finish();

    /// Prints the findings and the error instead.
    Outcome fail(const Error& error);

    /// Every file that was read, in UTF-8.
    const std::vector<std::string>& inputs() const { return inputs_; }
    const std::vector<OutputFile>& outputs() const { return outputs_; }

    /// Textures that were not found: where to look from, and the name.
    const std::vector<std::pair<std::string, std::string>>& missing_textures() const {
        return missing_textures_;
    }

private:
    void write_to_standard_output(const Scene& scene);
    void print_diagnostics();

    std::vector<std::string> inputs_;
    std::vector<std::pair<std::string, std::string>> missing_textures_;
    std::vector<OutputFile> outputs_;
    std::vector<Dependencies> rules_;
    std::optional<std::string> piped_model_;
    std::string text_;
    std::size_t diagnostics_printed_ = 0;
};

}  // namespace rigmill::cli
