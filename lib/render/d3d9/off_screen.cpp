#include "lib/render/d3d9/device.h"
#include "lib/render/direct3d.h"

namespace rigmill::render {
namespace {

class Direct3dBackend final : public Backend {
    Samples draw_samples(const DrawList& list, Size size) override {
        return {device_.capture(list, size)};
    }

    // A device needs a window, though it is never shown.
    d3d9::OwnedWindow window_{CreateWindowExW(0, L"STATIC", L"", WS_POPUP, 0, 0, 1, 1, nullptr,
                                              nullptr, nullptr, nullptr)};
    d3d9::Device device_{window_.get()};
};

}  // namespace

std::unique_ptr<Backend> make_d3d9_backend() {
    return std::make_unique<Direct3dBackend>();
}

}  // namespace rigmill::render
