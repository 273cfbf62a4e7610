#include "formats/ms3d/read.h"

#include <memory>

#include "formats/ms3d/ascii.h"
#include "formats/ms3d/to_scene.h"

namespace rigmill::ms3d {

bool recognises(std::string_view bytes) {
    return bytes.starts_with(signature) || is_ascii_model(bytes);
}

Scene read_model(const ReadJob& job) {
    const bool is_text = !job.bytes.starts_with(signature) && is_ascii_model(job.bytes);
    const auto document = std::make_shared<const Document>(
        is_text ? parse_ascii(job.bytes, job.diagnostics) : parse(job.bytes, job.diagnostics));
    Scene scene = to_scene(*document, job.diagnostics);
    scene.source.document = document;
    if (!is_text) return scene;
    scene.source.encoding = "ascii";
    scene.source.details.clear();
    for (Clip& clip : scene.clips) clip.rate_is_assumed = true;
    return scene;
}

}  // namespace rigmill::ms3d
