#include "lib/render/d3d9/device.h"

#include <algorithm>
#include <bit>
#include <span>

#include <fmt/core.h>

#include "lib/core/diagnostic.h"

namespace rigmill::render::d3d9 {
namespace {

constexpr D3DFORMAT colour_format = D3DFMT_X8R8G8B8;
constexpr D3DFORMAT depth_format = D3DFMT_D24S8;

struct Vertex {
    static constexpr DWORD layout = D3DFVF_XYZ | D3DFVF_DIFFUSE | D3DFVF_SPECULAR | D3DFVF_TEX1;

    Vec3 position;
    D3DCOLOR diffuse;
    D3DCOLOR specular;
    Vec2 uv;
};

void check(HRESULT result, std::string_view action) {
    if (SUCCEEDED(result)) return;
    throw Error("no-direct3d", {},
                fmt::format("Direct3D 9 cannot {} (0x{:08x})", action, static_cast<DWORD>(result)),
                "--backend cpu with -o needs no graphics card", Fault::file_system);
}

D3DCOLOR packed(const Rgba& colour) {
    return D3DCOLOR{colour[3]} << 24 | colour[0] << 16 | colour[1] << 8 | colour[2];
}

Rgba unpacked(D3DCOLOR colour) {
    const auto byte = [&](int shift) { return static_cast<std::uint8_t>(colour >> shift); };
    return {byte(16), byte(8), byte(0), 255};
}

D3DCOLOR* row_of(const D3DLOCKED_RECT& locked, int y) {
    return reinterpret_cast<D3DCOLOR*>(static_cast<char*>(locked.pBits) + y * locked.Pitch);
}

// The library is loaded on demand: other commands start sooner, and run where it is missing.
Owned<IDirect3D9> load_direct3d() {
    HMODULE library = LoadLibraryExW(L"d3d9.dll", nullptr, LOAD_LIBRARY_SEARCH_SYSTEM32);
    const FARPROC entry = library != nullptr ? GetProcAddress(library, "Direct3DCreate9") : nullptr;
    const auto create = std::bit_cast<decltype(&Direct3DCreate9)>(entry);
    Owned<IDirect3D9> direct3d(create != nullptr ? create(D3D_SDK_VERSION) : nullptr);
    check(direct3d ? D3D_OK : D3DERR_NOTAVAILABLE, "be started");
    return direct3d;
}

// Direct3D has row vectors and stores rows, so its matrices have the same bytes as ours.
void set_camera(IDirect3DDevice9& device, const Mat4& world_to_clip, Size size) {
    // It samples a pixel at its top left corner, where everyone else takes the centre.
    Mat4 half_pixel(1);
    half_pixel[3] = Vec4(Vec2(-1, 1) / Vec2(size.width, size.height), 0, 1);
    const auto matrix = std::bit_cast<D3DMATRIX>(half_pixel * world_to_clip);
    device.SetTransform(D3DTS_PROJECTION, &matrix);
}

void set_common_states(IDirect3DDevice9& device) {
    constexpr std::pair<D3DRENDERSTATETYPE, DWORD> states[] = {
        {D3DRS_LIGHTING, FALSE},         {D3DRS_SPECULARENABLE, TRUE},
        {D3DRS_CULLMODE, D3DCULL_CW},    {D3DRS_ALPHAFUNC, D3DCMP_GREATEREQUAL},
        {D3DRS_ALPHAREF, cut_out_alpha}, {D3DRS_SRCBLEND, D3DBLEND_SRCALPHA}};
    for (const auto& [state, value] : states) device.SetRenderState(state, value);
    for (const auto filter : {D3DSAMP_MINFILTER, D3DSAMP_MAGFILTER, D3DSAMP_MIPFILTER})
        device.SetSamplerState(0, filter, D3DTEXF_LINEAR);
    device.SetFVF(Vertex::layout);
}

void set_batch_states(IDirect3DDevice9& device, const Batch& batch) {
    const bool blends =
        batch.pass == Pass::blend || batch.pass == Pass::add || batch.pass == Pass::veil;
    device.SetRenderState(D3DRS_ZENABLE, batch.pass != Pass::overlay);
    device.SetRenderState(D3DRS_ZFUNC, batch.pass == Pass::veil ? D3DCMP_EQUAL : D3DCMP_LESSEQUAL);
    device.SetRenderState(D3DRS_ZWRITEENABLE, !blends);
    device.SetRenderState(D3DRS_ALPHATESTENABLE, batch.pass == Pass::cut_out);
    device.SetRenderState(D3DRS_ALPHABLENDENABLE, blends);
    device.SetRenderState(D3DRS_DESTBLEND,
                          batch.pass == Pass::add ? D3DBLEND_ONE : D3DBLEND_INVSRCALPHA);

    const DWORD operation = batch.texture ? D3DTOP_MODULATE : D3DTOP_SELECTARG2;
    device.SetTextureStageState(0, D3DTSS_COLOROP, operation);
    device.SetTextureStageState(0, D3DTSS_ALPHAOP, operation);

    DWORD address = D3DTADDRESS_WRAP;
    if (batch.wrap == TextureMap::Wrap::clamp) address = D3DTADDRESS_CLAMP;
    if (batch.wrap == TextureMap::Wrap::mirror) address = D3DTADDRESS_MIRROR;
    device.SetSamplerState(0, D3DSAMP_ADDRESSU, address);
    device.SetSamplerState(0, D3DSAMP_ADDRESSV, address);
}

Image read_back(IDirect3DDevice9& device, IDirect3DSurface9* target, Size size) {
    IDirect3DSurface9* created = nullptr;
    check(device.CreateOffscreenPlainSurface(size.width, size.height, colour_format,
                                             D3DPOOL_SYSTEMMEM, &created, nullptr),
          "make room for the picture");
    const Owned<IDirect3DSurface9> copy(created);
    check(device.GetRenderTargetData(target, copy.get()), "hand over the picture");

    Image image(size.width, size.height);
    D3DLOCKED_RECT locked{};
    check(copy->LockRect(&locked, nullptr, D3DLOCK_READONLY), "hand over the picture");
    for (int y = 0; y < size.height; ++y)
        std::ranges::transform(std::span(row_of(locked, y), size.width), &image.at(0, y), unpacked);
    copy->UnlockRect();
    return image;
}

// Makes the device draw off screen for as long as it lives.
class OffScreenTarget {
public:
    OffScreenTarget(IDirect3DDevice9& device, Size size) : device_(device) {
        IDirect3DSurface9* surface = nullptr;
        check(device.CreateRenderTarget(size.width, size.height, colour_format, D3DMULTISAMPLE_NONE,
                                        0, FALSE, &surface, nullptr),
              "draw a picture that large");
        colour_.reset(surface);
        check(device.CreateDepthStencilSurface(size.width, size.height, depth_format,
                                               D3DMULTISAMPLE_NONE, 0, TRUE, &surface, nullptr),
              "draw a picture that large");
        depth_.reset(surface);
        check(device.GetRenderTarget(0, &surface), "find its back buffer");
        old_colour_.reset(surface);
        check(device.GetDepthStencilSurface(&surface), "find its depth buffer");
        old_depth_.reset(surface);
        device.SetRenderTarget(0, colour_.get());
        device.SetDepthStencilSurface(depth_.get());
    }
    ~OffScreenTarget() {
        device_.SetRenderTarget(0, old_colour_.get());
        device_.SetDepthStencilSurface(old_depth_.get());
    }

    IDirect3DSurface9* surface() const { return colour_.get(); }

private:
    IDirect3DDevice9& device_;
    Owned<IDirect3DSurface9> colour_;
    Owned<IDirect3DSurface9> depth_;
    Owned<IDirect3DSurface9> old_colour_;
    Owned<IDirect3DSurface9> old_depth_;
};

}  // namespace

Device::Device(HWND window) : window_(window), direct3d_(load_direct3d()) {
    IDirect3DDevice9* created = nullptr;
    const auto create = [&](DWORD processing) {
        D3DPRESENT_PARAMETERS parameters = parameters_for(back_buffer_);
        return direct3d_->CreateDevice(D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, window,
                                       processing | D3DCREATE_FPU_PRESERVE, &parameters, &created);
    };
    if (FAILED(create(D3DCREATE_HARDWARE_VERTEXPROCESSING)))
        check(create(D3DCREATE_SOFTWARE_VERTEXPROCESSING), "create a device");
    device_.reset(created);
}

bool Device::present(const DrawList& list) {
    if (!make_ready(list.size)) return false;
    draw(list, list.size);
    const HRESULT result = device_->Present(nullptr, nullptr, nullptr, nullptr);
    if (result == D3DERR_DEVICELOST) return false;
    check(result, "show the picture");
    return true;
}

Image Device::capture(const DrawList& list, Size size) {
    check(make_ready(back_buffer_) ? D3D_OK : D3DERR_DEVICELOST, "get the device back");
    const OffScreenTarget target(*device_, size);
    draw(list, size);
    return read_back(*device_, target.surface(), size);
}

D3DPRESENT_PARAMETERS Device::parameters_for(Size size) const {
    const auto can_multisample = [&](D3DFORMAT format) {
        return SUCCEEDED(direct3d_->CheckDeviceMultiSampleType(
            D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, format, TRUE, D3DMULTISAMPLE_4_SAMPLES, nullptr));
    };
    const bool smooth = can_multisample(colour_format) && can_multisample(depth_format);
    return {.BackBufferWidth = static_cast<UINT>(size.width),
            .BackBufferHeight = static_cast<UINT>(size.height),
            .BackBufferFormat = colour_format,
            .MultiSampleType = smooth ? D3DMULTISAMPLE_4_SAMPLES : D3DMULTISAMPLE_NONE,
            .SwapEffect = D3DSWAPEFFECT_DISCARD,
            .hDeviceWindow = window_,
            .Windowed = TRUE,
            .EnableAutoDepthStencil = TRUE,
            .AutoDepthStencilFormat = depth_format};
}

// A new size and a device that was lost have the same cure.
bool Device::make_ready(Size size) {
    const HRESULT state = device_->TestCooperativeLevel();
    if (state == D3DERR_DEVICELOST) return false;
    if (state == D3D_OK && size == back_buffer_) return true;

    D3DPRESENT_PARAMETERS parameters = parameters_for(size);
    const HRESULT result = device_->Reset(&parameters);
    if (result == D3DERR_DEVICELOST) return false;
    check(result, "reset the device");
    back_buffer_ = size;
    return true;
}

void Device::draw(const DrawList& list, Size size) {
    device_->Clear(0, nullptr, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, packed(list.background), 1, 0);
    check(device_->BeginScene(), "begin a scene");
    set_camera(*device_, list.world_to_clip, size);
    set_common_states(*device_);
    for (const Batch& batch : list.batches) draw_batch(batch);
    check(device_->EndScene(), "end a scene");
}

// The vertices are new in every frame, so a buffer would save nothing; and without indices, in
// runs of this length, they are within the limits of every card.
void Device::draw_batch(const Batch& batch) {
    constexpr std::size_t run_length = 3 * 20'000;
    set_batch_states(*device_, batch);
    device_->SetTexture(0, texture_for(batch.texture));

    std::vector<Vertex> run;
    for (std::span rest(batch.indices); !rest.empty(); rest = rest.subspan(run.size())) {
        run.clear();
        for (const Index index : rest.first(std::min(rest.size(), run_length))) {
            const DrawVertex& v = batch.vertices[index];
            run.push_back({v.position, packed(v.colour), packed(v.highlight), v.uv});
        }
        check(device_->DrawPrimitiveUP(D3DPT_TRIANGLELIST, count_of(run) / 3, run.data(),
                                       sizeof(Vertex)),
              "draw triangles");
    }
}

IDirect3DTexture9* Device::texture_for(const std::shared_ptr<const Mipmaps>& levels) {
    if (!levels) return nullptr;
    Owned<IDirect3DTexture9>& texture = textures_[levels];
    if (texture) return texture.get();

    IDirect3DTexture9* created = nullptr;
    check(device_->CreateTexture(levels->front().width, levels->front().height, count_of(*levels),
                                 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &created, nullptr),
          "create a texture");
    texture.reset(created);
    for (Index level = 0; level < count_of(*levels); ++level) {
        const Image& image = (*levels)[level];
        D3DLOCKED_RECT locked{};
        check(texture->LockRect(level, &locked, nullptr, 0), "fill a texture");
        for (int y = 0; y < image.height; ++y)
            std::ranges::transform(std::span(&image.at(0, y), image.width), row_of(locked, y),
                                   packed);
        texture->UnlockRect(level);
    }
    return texture.get();
}

}  // namespace rigmill::render::d3d9
