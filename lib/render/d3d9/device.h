#pragma once

#include <map>
#include <memory>
#include <type_traits>

#include <d3d9.h>

#include "lib/render/draw_list.h"

namespace rigmill::render::d3d9 {

struct ReleaseInterface {
    void operator()(IUnknown* object) const { object->Release(); }
};
template <class Interface>
using Owned = std::unique_ptr<Interface, ReleaseInterface>;

struct DestroyHandle {
    void operator()(HWND window) const { DestroyWindow(window); }
};
using OwnedWindow = std::unique_ptr<std::remove_pointer_t<HWND>, DestroyHandle>;

/// Draws lists with the fixed-function pipeline. Between calls it holds nothing but managed
/// textures and sets every state anew, so a reset is all that a lost device needs.
class Device {
public:
    /// Throws an Error if the system has no Direct3D 9. The window must outlive it.
    explicit Device(HWND window);

    /// Draws into the window, whose client area has the list's size. Returns false, having drawn
    /// nothing, while another program holds the device.
    bool present(const DrawList& list);

    /// Draws off screen at `size`, without multisampling.
    Image capture(const DrawList& list, Size size);

private:
    D3DPRESENT_PARAMETERS parameters_for(Size size) const;
    bool make_ready(Size size);
    void draw(const DrawList& list, Size size);
    void draw_batch(const Batch& batch);
    IDirect3DTexture9* texture_for(const std::shared_ptr<const Mipmaps>& levels);

    HWND window_;
    Owned<IDirect3D9> direct3d_;
    Owned<IDirect3DDevice9> device_;
    Size back_buffer_{1, 1};
    std::map<std::shared_ptr<const Mipmaps>, Owned<IDirect3DTexture9>> textures_;
};

}  // namespace rigmill::render::d3d9
