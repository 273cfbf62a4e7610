#include "lib/core/diagnostic.h"
#include "lib/render/direct3d.h"

#ifndef _WIN32

namespace rigmill::render {

std::unique_ptr<Backend> make_d3d9_backend() {
    throw usage_error("only the Windows program has the d3d9 back end", "use --backend cpu");
}

void show_window(Viewer& /*viewer*/, Size /*size*/, const std::string& /*title*/) {
    throw usage_error("only the Windows program can open a window",
                      "ask for a picture with -o OUT.png or -o OUT.gif");
}

}  // namespace rigmill::render

#endif
