#include <chrono>

#include "lib/core/diagnostic.h"
#include "lib/core/encoding.h"
#include "lib/render/d3d9/device.h"
#include "lib/render/direct3d.h"

namespace rigmill::render {
namespace {

using Control = Viewer::Control;

constexpr std::pair<WPARAM, Control> key_controls[] = {
    {VK_SPACE, Control::pause},      {VK_RIGHT, Control::step_forward},
    {VK_LEFT, Control::step_back},   {'N', Control::next_clip},
    {VK_DOWN, Control::next_clip},   {'P', Control::previous_clip},
    {VK_UP, Control::previous_clip}, {'A', Control::next_action},
    {'W', Control::wireframe},       {'S', Control::skeleton},
    {'B', Control::back_faces},      {'R', Control::reset_camera}};

// Exceptions cannot pass through the system's frames, so this does nothing that could throw, and
// input is taken from the queue instead.
LRESULT CALLBACK window_procedure(HWND window, UINT message, WPARAM wparam, LPARAM lparam) {
    if (message != WM_CLOSE) return DefWindowProcW(window, message, wparam, lparam);
    PostQuitMessage(0);
    return 0;
}

d3d9::OwnedWindow open_window(Size size) {
    const WNDCLASSW kind{.lpfnWndProc = window_procedure,
                         .hInstance = GetModuleHandleW(nullptr),
                         .hCursor = LoadCursor(nullptr, IDC_ARROW),
                         .lpszClassName = L"rigmill preview"};
    RegisterClassW(&kind);
    RECT frame{0, 0, size.width, size.height};
    AdjustWindowRect(&frame, WS_OVERLAPPEDWINDOW, FALSE);
    d3d9::OwnedWindow window(
        CreateWindowExW(0, kind.lpszClassName, L"", WS_OVERLAPPEDWINDOW | WS_VISIBLE, CW_USEDEFAULT,
                        CW_USEDEFAULT, frame.right - frame.left, frame.bottom - frame.top, nullptr,
                        nullptr, kind.hInstance, nullptr));
    if (!window)
        throw Error("no-window", {}, "cannot open a window",
                    "ask for a picture with -o OUT.png or -o OUT.gif", Fault::file_system);
    return window;
}

class Window {
public:
    Window(Viewer& viewer, Size size, std::string title)
        : viewer_(viewer), title_(std::move(title)), window_(open_window(size)) {}

    void run() {
        using Clock = std::chrono::steady_clock;
        constexpr std::chrono::duration<double> shortest_frame(1.0 / 60);
        for (auto last = Clock::now(); take_input();) {
            const auto now = Clock::now();
            viewer_.advance(std::chrono::duration<double>(now - last).count());
            last = now;
            if (!draw())
                Sleep(100);
            else if (Clock::now() - now < shortest_frame / 2)  // Presenting did not wait.
                Sleep(8);
        }
    }

private:
    // False once the window is to close.
    bool take_input() {
        for (MSG message{}; PeekMessageW(&message, nullptr, 0, 0, PM_REMOVE) != 0;) {
            if (message.message == WM_QUIT) return false;
            if (message.message == WM_KEYDOWN && message.wParam == VK_ESCAPE) return false;
            handle(message);
            DispatchMessageW(&message);
        }
        return true;
    }

    void handle(const MSG& message) {
        const Vec2 pointer(message.pt.x, message.pt.y);
        switch (message.message) {
            case WM_KEYDOWN: press(message.wParam); break;
            case WM_MOUSEWHEEL:
                viewer_.zoom(static_cast<float>(GET_WHEEL_DELTA_WPARAM(message.wParam)) /
                             WHEEL_DELTA);
                break;
            case WM_LBUTTONDOWN:
                SetCapture(window_.get());
                pointer_ = pointer;
                break;
            case WM_LBUTTONUP: ReleaseCapture(); break;
            case WM_MOUSEMOVE:
                if (GetCapture() == window_.get()) viewer_.drag(pointer - pointer_);
                pointer_ = pointer;
                break;
            default: break;
        }
    }

    void press(WPARAM key) {
        if (key == VK_ADD || key == VK_OEM_PLUS) viewer_.zoom(1);
        if (key == VK_SUBTRACT || key == VK_OEM_MINUS) viewer_.zoom(-1);
        for (const auto& [bound, control] : key_controls)
            if (key == bound) viewer_.press(control);
    }

    // False while the window is minimised or the device is lost.
    bool draw() {
        RECT client{};
        GetClientRect(window_.get(), &client);
        if (client.right < 1 || client.bottom < 1) return false;
        viewer_.resize({client.right, client.bottom});
        if (!device_.present(viewer_.frame())) return false;

        if (const std::string caption = viewer_.caption(); caption != caption_) {
            caption_ = caption;
            const std::u16string text = utf8_to_utf16(title_ + " - " + caption + " - rigmill");
            SetWindowTextW(window_.get(), std::wstring(text.begin(), text.end()).c_str());
        }
        return true;
    }

    Viewer& viewer_;
    std::string title_;
    std::string caption_;
    Vec2 pointer_{0};
    d3d9::OwnedWindow window_;
    d3d9::Device device_{window_.get()};
};

}  // namespace

void show_window(Viewer& viewer, Size size, const std::string& title) {
    Window(viewer, size, title).run();
}

}  // namespace rigmill::render
