#pragma once

#include <string>
#include <vector>

#include "cli/console.h"
#include "cli/settings.h"
#include "lib/core/files.h"
#include "lib/scene/scene.h"

namespace rigmill::cli {

/// One run of a command. Its files and its text are held back until it has succeeded, so a failed
/// run writes nothing and claims nothing.
class Context {
public:
    explicit Context(const Console& streams) : console(streams) {}

    const Console& console;
    Settings settings;
    Diagnostics diagnostics;

    Scene read_model(const Path& path);

    /// Reads any other input, such as a range list.
    FileContents read_file(const Path& path);

    /// Counts the files that a scene was made from as read, if read_model did not read it.
    void depend_on_sources(const Scene& scene);

    /// Counts the scene's texture files as read, for a command that uses their pixels.
    void depend_on_textures(const Scene& scene);

    /// Applies the adjustments, encodes the scene and adds a summary line.
    void write_model(Scene scene, const Path& path);
    void write_file(OutputFile file) { outputs_.push_back(std::move(file)); }

    /// What the command was asked for.
    void print(std::string_view text) { text_ += text; }

    /// What the command did on the way, which --quiet leaves out.
    void report(std::string_view text);

    /// Writes the files and prints the findings and the text. Throws, having written nothing, if
    /// --strict meets a warning.
    void finish();

    /// Prints the findings that are not printed yet.
    void print_diagnostics();

    /// Every file that was read, in UTF-8.
    const std::vector<std::string>& inputs() const { return inputs_; }

private:
    std::vector<std::string> inputs_;
    std::vector<OutputFile> outputs_;
    std::string text_;
    std::size_t diagnostics_printed_ = 0;
};

}  // namespace rigmill::cli
