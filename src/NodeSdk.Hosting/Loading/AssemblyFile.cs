using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting.Loading;

/// <summary>Reads a dll without loading it, so none of its code runs, and a native or unrelated one does no harm.</summary>
internal static class AssemblyFile
{
    /// <summary>The generator's attributes on an assembly, by the name of their class, each with the first string that it was given.</summary>
    public static ILookup<string, string> ReadAttributes(string path)
    {
        List<(string Name, string Text)> found = [];
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            if (image.HasMetadata && image.GetMetadataReader() is { IsAssembly: true } metadata)
            {
                found.AddRange(
                    metadata
                        .GetAssemblyDefinition()
                        .GetCustomAttributes()
                        .Select(handle => Read(metadata, metadata.GetCustomAttribute(handle)))
                        .OfType<(string, string)>()
                );
            }
        }
        catch (BadImageFormatException)
        {
            found.Clear();
        }

        return found.ToLookup(attribute => attribute.Name, attribute => attribute.Text);
    }

    private static (string Name, string Text)? Read(MetadataReader metadata, CustomAttribute attribute)
    {
        if (
            attribute.Constructor.Kind != HandleKind.MemberReference
            || metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent
                is not { Kind: HandleKind.TypeReference } parent
        )
        {
            return null;
        }

        string name = metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)parent).Name);
        if (name is not (nameof(GeneratedCatalogAttribute) or nameof(GeneratedNodeAttribute) or nameof(GeneratedExtensionAttribute)))
        {
            return null;
        }

        // The value starts with a prolog of two bytes, and a node's then has its format's version.
        BlobReader value = metadata.GetBlobReader(attribute.Value);
        value.Offset = name == nameof(GeneratedNodeAttribute) ? 2 + sizeof(int) : 2;
        return (name, value.ReadSerializedString() ?? "");
    }
}
