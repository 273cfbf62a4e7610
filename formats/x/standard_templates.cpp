#include "formats/x/standard_templates.h"

#include <array>
#include <mutex>

#include "lib/core/text.h"

namespace rigmill::x {
namespace {

struct TemplateRow {
    std::string_view name;
    const char* guid;
    const char* members;        ///< Pairs of type and name, the name perhaps with a size.
    const char* children = "";  ///< "..." for any.
    Meaning meaning = Meaning::none;
};

// Direct3D Retained Mode's templates, which every program registers.
constexpr TemplateRow registered_templates[] = {
    {"Header", "3D82AB43-62DA-11CF-AB39-0020AF71E433", "WORD major WORD minor DWORD flags", "",
     Meaning::header},
    {"Vector", "3D82AB5E-62DA-11CF-AB39-0020AF71E433", "FLOAT x FLOAT y FLOAT z"},
    {"Coords2d", "F6F23F44-7686-11CF-8F52-0040333594A3", "FLOAT u FLOAT v"},
    {"Matrix4x4", "F6F23F45-7686-11CF-8F52-0040333594A3", "FLOAT matrix[16]"},
    {"ColorRGBA", "35FF44E0-6C7C-11CF-8F52-0040333594A3",
     "FLOAT red FLOAT green FLOAT blue FLOAT alpha"},
    {"ColorRGB", "D3E16E81-7835-11CF-8F52-0040333594A3", "FLOAT red FLOAT green FLOAT blue"},
    {"IndexedColor", "1630B820-7842-11CF-8F52-0040333594A3", "DWORD index ColorRGBA indexColor"},
    {"Boolean", "537DA6A0-CA37-11D0-941C-0080C80CFA7B", "DWORD truefalse"},
    {"Boolean2d", "4885AE63-78E8-11CF-8F52-0040333594A3", "Boolean u Boolean v"},
    {"MaterialWrap", "4885AE60-78E8-11CF-8F52-0040333594A3", "Boolean u Boolean v"},
    {"TextureFilename", "A42790E1-7810-11CF-8F52-0040333594A3", "STRING filename", "",
     Meaning::texture_filename},
    {"Material", "3D82AB4D-62DA-11CF-AB39-0020AF71E433",
     "ColorRGBA faceColor FLOAT power ColorRGB specularColor ColorRGB emissiveColor", "...",
     Meaning::material},
    {"MeshFace", "3D82AB5F-62DA-11CF-AB39-0020AF71E433",
     "DWORD nFaceVertexIndices DWORD faceVertexIndices[nFaceVertexIndices]"},
    {"MeshFaceWraps", "ED1EC5C0-C0A8-11D0-941C-0080C80CFA7B",
     "DWORD nFaceWrapValues Boolean2d faceWrapValues[nFaceWrapValues]"},
    {"MeshTextureCoords", "F6F23F40-7686-11CF-8F52-0040333594A3",
     "DWORD nTextureCoords Coords2d textureCoords[nTextureCoords]", "", Meaning::texture_coords},
    {"MeshMaterialList", "F6F23F42-7686-11CF-8F52-0040333594A3",
     "DWORD nMaterials DWORD nFaceIndexes DWORD faceIndexes[nFaceIndexes]", "Material",
     Meaning::material_list},
    {"MeshNormals", "F6F23F43-7686-11CF-8F52-0040333594A3",
     "DWORD nNormals Vector normals[nNormals] DWORD nFaceNormals MeshFace "
     "faceNormals[nFaceNormals]",
     "", Meaning::normals},
    {"MeshVertexColors", "1630B821-7842-11CF-8F52-0040333594A3",
     "DWORD nVertexColors IndexedColor vertexColors[nVertexColors]", "", Meaning::vertex_colours},
    {"Mesh", "3D82AB44-62DA-11CF-AB39-0020AF71E433",
     "DWORD nVertices Vector vertices[nVertices] DWORD nFaces MeshFace faces[nFaces]", "...",
     Meaning::mesh},
    {"FrameTransformMatrix", "F6F23F41-7686-11CF-8F52-0040333594A3", "Matrix4x4 frameMatrix", "",
     Meaning::frame_matrix},
    {"Frame", "3D82AB46-62DA-11CF-AB39-0020AF71E433", "", "...", Meaning::frame},
    {"FloatKeys", "10DD46A9-775B-11CF-8F52-0040333594A3", "DWORD nValues FLOAT values[nValues]"},
    {"TimedFloatKeys", "F406B180-7B3B-11CF-8F52-0040333594A3", "DWORD time FloatKeys tfkeys"},
    {"AnimationKey", "10DD46A8-775B-11CF-8F52-0040333594A3",
     "DWORD keyType DWORD nKeys TimedFloatKeys keys[nKeys]", "", Meaning::animation_key},
    {"AnimationOptions", "E2BF56C0-840F-11CF-8F52-0040333594A3",
     "DWORD openclosed DWORD positionquality", "", Meaning::animation_options},
    {"Animation", "3D82AB4F-62DA-11CF-AB39-0020AF71E433", "", "...", Meaning::animation},
    {"AnimationSet", "3D82AB50-62DA-11CF-AB39-0020AF71E433", "", "Animation",
     Meaning::animation_set},
    // BINARY is no type that we know, so these objects hold loose values.
    {"InlineData", "3A23EEA0-94B1-11D0-AB39-0020AF71E433", "BINARY data"},
    {"Url", "3A23EEA1-94B1-11D0-AB39-0020AF71E433", "DWORD nUrls STRING urls[nUrls]"},
    {"ProgressiveMesh", "8A63C360-997D-11D0-941C-0080C80CFA7B", "", "Url InlineData"},
    {"Guid", "A42790E0-7810-11CF-8F52-0040333594A3",
     "DWORD data1 WORD data2 WORD data3 UCHAR data4[8]"},
    {"StringProperty", "7F0F21E0-BFE1-11D1-82C0-00A0C9697271", "STRING key STRING value"},
    {"PropertyBag", "7F0F21E1-BFE1-11D1-82C0-00A0C9697271", "", "StringProperty"},
    {"ExternalVisual", "98116AA0-BDBA-11D1-82C0-00A0C9697271", "Guid guidExternalVisual", "..."},
    {"RightHanded", "7F5D5EA0-D53A-11D1-82C0-00A0C9697271", "DWORD bRightHanded"},
};

// D3DX's, then the morph templates of Jim Adams's "Advanced Animation with DirectX".
constexpr TemplateRow extension_templates[] = {
    {"XSkinMeshHeader", "3CF169CE-FF7C-44AB-93C0-F78F62D172E2",
     "WORD nMaxSkinWeightsPerVertex WORD nMaxSkinWeightsPerFace WORD nBones", "",
     Meaning::skin_header},
    {"VertexDuplicationIndices", "B8D65549-D7C9-4995-89CF-53A9A8B031E3",
     "DWORD nIndices DWORD nOriginalVertices DWORD indices[nIndices]", "", Meaning::mesh_cache},
    {"FaceAdjacency", "A64C844A-E282-4756-8B80-250CDE04398C",
     "DWORD nIndices DWORD indices[nIndices]", "", Meaning::mesh_cache},
    {"SkinWeights", "6F0D123B-BAD2-4167-A0D0-80224F25FABB",
     "STRING transformNodeName DWORD nWeights DWORD vertexIndices[nWeights] FLOAT "
     "weights[nWeights] Matrix4x4 matrixOffset",
     "", Meaning::skin_weights},
    {"Patch", "A3EB5D44-FC22-429D-9AFB-3221CB9719A6",
     "DWORD nControlIndices DWORD controlIndices[nControlIndices]"},
    {"PatchMesh", "D02C95CC-EDBA-4305-9B5D-1820D7704BBF",
     "DWORD nVertices Vector vertices[nVertices] DWORD nPatches Patch patches[nPatches]", "..."},
    {"PatchMesh9", "B9EC94E1-B9A6-4251-BA18-94893F02C0EA",
     "DWORD Type DWORD Degree DWORD Basis DWORD nVertices Vector vertices[nVertices] DWORD "
     "nPatches Patch patches[nPatches]",
     "..."},
    {"EffectFloats", "F1CFE2B3-0DE3-4E28-AFA1-155A750A282D", "DWORD nFloats FLOAT Floats[nFloats]"},
    {"EffectString", "D55B097E-BDB6-4C52-B03D-6051C89D0E42", "STRING Value"},
    {"EffectDWord", "622C0ED0-956E-4DA9-908A-2AF94F3CE716", "DWORD Value"},
    {"EffectParamFloats", "3014B9A0-62F5-478C-9B86-E4AC9F4E418B",
     "STRING ParamName DWORD nFloats FLOAT Floats[nFloats]"},
    {"EffectParamString", "1DBC4C88-94C1-46EE-9076-2C28818C9481", "STRING ParamName STRING Value"},
    {"EffectParamDWord", "E13963BC-AE51-4C5D-B00F-CFA3A9D97CE5", "STRING ParamName DWORD Value"},
    {"EffectInstance", "E331F7E4-0559-4CC2-8E99-1CEC1657928F", "STRING EffectFilename", "..."},
    {"AnimTicksPerSecond", "9E415A43-7BA6-4A73-8743-B73D47E88476", "DWORD AnimTicksPerSecond", "",
     Meaning::ticks_per_second},
    {"CompressedAnimationSet", "7F9B00B3-F125-4890-876E-1C42BF697C4D",
     "DWORD CompressedBlockSize FLOAT TicksPerSec DWORD PlaybackType DWORD BufferLength DWORD "
     "CompressedData[BufferLength]"},
    {"FVFData", "B6E70A0E-8EF9-4E83-94AD-ECC8B0C04897",
     "DWORD dwFVF DWORD nDWords DWORD data[nDWords]", "", Meaning::fvf_data},
    {"VertexElement", "F752461C-1E23-48F6-B9F8-8350850F336F",
     "DWORD Type DWORD Method DWORD Usage DWORD UsageIndex"},
    {"DeclData", "BF22E553-292C-4781-9FEA-62BD554BDD93",
     "DWORD nElements VertexElement Elements[nElements] DWORD nDWords DWORD data[nDWords]", "",
     Meaning::decl_data},
    {"PMAttributeRange", "917E0427-C61E-4A14-9C64-AFE65F9E9844",
     "DWORD iFaceOffset DWORD nFacesMin DWORD nFacesMax DWORD iVertexOffset DWORD nVerticesMin "
     "DWORD nVerticesMax"},
    {"PMVSplitRecord", "574CCC14-F0B3-4333-822D-93E8A8A08E4C",
     "DWORD iFaceCLW DWORD iVlrOffset DWORD iCode"},
    {"PMInfo", "B6C3E656-EC8B-4B92-9B62-681659522947",
     "DWORD nAttributes PMAttributeRange attributeRanges[nAttributes] DWORD nMaxValence DWORD "
     "nMinLogicalVertices DWORD nMaxLogicalVertices DWORD nVSplits PMVSplitRecord "
     "splitRecords[nVSplits] DWORD nAttributeMispredicts DWORD "
     "attributeMispredicts[nAttributeMispredicts]"},
    {"Path", "F8569BED-53B6-4923-AF0B-59A09271D556",
     "DWORD Type Vector Start Vector Point1 Vector Point2 Vector End"},
    {"Route", "18AA1C92-16AB-47A3-B002-6178F9D2D12F", "DWORD NumPaths Path Paths[NumPaths]"},
    {"CollisionSphere", "06CAA882-D5F1-480A-9653-21935B5D371B", "Vector Centre FLOAT Radius"},
    {"CollisionPlane", "1E007565-0C2F-417F-B899-5D38C89BE67F", "Vector Normal FLOAT D"},
    {"CollisionCapsule", "ABB39369-7B77-4F6D-A931-1E76737499F9", "Vector A Vector B FLOAT Radius"},
    // Ours, for weights that blend. The last row of a meaning is its standard template.
    {"MorphWeight", "5D0C7B1E-3A64-4F0B-9C27-81E4B6A2D953", "DWORD Pose FLOAT Weight"},
    {"MorphWeightKey", "A7E29F40-6B1D-4C85-B3F2-0D95C47E18A6",
     "DWORD Time DWORD NumWeights MorphWeight Weights[NumWeights]"},
    {"MorphWeightSet", "3B86D4F7-92C0-4E5A-A1D8-6F27E0B93C14",
     "DWORD NumPoses STRING Poses[NumPoses] DWORD NumKeys MorphWeightKey Keys[NumKeys]", "",
     Meaning::morph_set},
    {"MorphAnimationKey", "2746B58A-B375-4CC3-8D23-7D094D3C7C67", "DWORD Time STRING MeshName"},
    {"MorphAnimationSet", "0892DE81-915A-4F34-B503-F7C397CB9E06",
     "DWORD NumKeys MorphAnimationKey Keys[NumKeys]", "", Meaning::morph_set},
    // These GUIDs are ours. Exporters write the two file names without declaring them.
    {"MorphPoses", "99D9D960-1F97-46F1-AE30-4243333E6829", "", "...", Meaning::morph_poses},
    {"UvKey", "4F691753-24F6-4E25-B180-B6794E179A41",
     "FLOAT Seconds Coords2d Offset FLOAT Rotation Coords2d Scale"},
    {"UvAnimation", "FB4103DB-DDD5-473D-BD6E-05670EED3157",
     "STRING Clip STRING MaterialName STRING Map DWORD Step DWORD NumKeys UvKey Keys[NumKeys]", "",
     Meaning::uv_animation},
    {"NormalmapFilename", "085C5A5D-6BB1-4E47-BE79-C28F75725F21", "STRING filename", "",
     Meaning::normal_map_filename},
    {"BumpMapFilename", "6CBAECC8-3D8E-4ED8-981B-753B490EA191", "STRING filename", "",
     Meaning::bump_map_filename},
};

Template template_from(const TemplateRow& row) {
    Template type{
        .name = std::string(row.name), .guid = parse_guid(row.guid), .meaning = row.meaning};
    const std::vector<std::string_view> words = split_words(row.members);
    for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
        const std::string_view name = words[i + 1];
        const std::size_t bracket = name.find('[');
        type.members.push_back({std::string(words[i]), std::string(name.substr(0, bracket))});
        if (bracket != std::string_view::npos)
            type.members.back().sizes.emplace_back(
                name.substr(bracket + 1, name.size() - bracket - 2));
    }
    for (const std::string_view child : split_words(row.children)) {
        if (child == "...")
            type.is_open = true;
        else
            type.child_types.push_back({std::string(child)});
    }
    TemplateTable(find_standard_template).resolve(type);
    return type;
}

constexpr std::size_t registered_count = std::size(registered_templates);
constexpr std::size_t row_count = registered_count + std::size(extension_templates);

const TemplateRow& row_at(std::size_t i) {
    return i < registered_count ? registered_templates[i]
                                : extension_templates[i - registered_count];
}

/// Made on first use: making them all takes as long as converting a small model.
const TemplatePtr& template_at(std::size_t i) {
    static std::array<std::once_flag, row_count> made;
    static std::array<TemplatePtr, row_count> types;
    std::call_once(made[i],
                   [i] { types[i] = std::make_shared<const Template>(template_from(row_at(i))); });
    return types[i];
}

}  // namespace

TemplatePtr find_standard_template(std::string_view name) {
    for (std::size_t i = 0; i < row_count; ++i)
        if (equals_ignoring_case(row_at(i).name, name)) return template_at(i);
    return nullptr;
}

const TemplatePtr& standard_template(Meaning meaning) {
    std::size_t i = row_count - 1;
    while (i > 0 && row_at(i).meaning != meaning) --i;
    return template_at(i);
}

bool needs_declaring(const Template& type) {
    for (std::size_t i = registered_count; i < row_count; ++i)
        if (row_at(i).name == type.name) return template_at(i).get() == &type;
    return false;
}

}  // namespace rigmill::x
