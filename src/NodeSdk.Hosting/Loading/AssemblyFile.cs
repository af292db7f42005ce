using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using NodeSdk.CompilerServices;

namespace NodeSdk.Hosting.Loading;

/// <summary>Reads a dll without loading it, so none of its code runs, and a native or unrelated one does no harm.</summary>
internal static class AssemblyFile
{
    /// <summary>Every attribute's value starts with a prolog of two bytes.</summary>
    private const int PrologLength = 2;

    /// <summary>
    /// Returns the attributes that the generator put on an assembly: for the name of each one's class, the first string that it was given.
    /// A file that is not an assembly has none.
    /// </summary>
    public static ILookup<string, string> ReadAttributes(string path) =>
        ListAttributes(path).ToLookup(attribute => attribute.Name, attribute => attribute.Text);

    private static List<(string Name, string Text)> ListAttributes(string path)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            if (!image.HasMetadata || image.GetMetadataReader() is not { IsAssembly: true } metadata)
            {
                return [];
            }

            List<(string Name, string Text)> found = [];
            foreach (CustomAttributeHandle handle in metadata.GetAssemblyDefinition().GetCustomAttributes())
            {
                CustomAttribute attribute = metadata.GetCustomAttribute(handle);
                string? name = FindClassName(metadata, attribute);
                if (name is nameof(GeneratedCatalogAttribute) or nameof(GeneratedNodeAttribute) or nameof(GeneratedExtensionAttribute))
                {
                    found.Add((name, ReadFirstString(metadata.GetBlobReader(attribute.Value), name)));
                }
            }

            return found;
        }
        catch (BadImageFormatException)
        {
            return [];
        }
    }

    /// <summary>Returns the name of an attribute's class, or null unless that is a plain class of another assembly.</summary>
    private static string? FindClassName(MetadataReader metadata, CustomAttribute attribute)
    {
        if (attribute.Constructor.Kind != HandleKind.MemberReference)
        {
            return null;
        }

        EntityHandle type = metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent;
        if (type.Kind != HandleKind.TypeReference)
        {
            return null;
        }

        return metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)type).Name);
    }

    private static string ReadFirstString(BlobReader value, string className)
    {
        // A node's attribute has the version of its format before the string.
        value.Offset = className == nameof(GeneratedNodeAttribute) ? PrologLength + sizeof(int) : PrologLength;
        return value.ReadSerializedString() ?? "";
    }
}
