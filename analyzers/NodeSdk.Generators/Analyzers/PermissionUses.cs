using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>
/// Tells which permissions a use of an API needs. It knows the framework and a few common clients, and cannot see what any other
/// library does inside.
/// </summary>
internal static class PermissionUses
{
    public const string Network = "network";
    public const string NodesRegister = "nodes:register";
    public const string UiPanel = "ui:panel";
    public const string Clipboard = "clipboard";

    private const string ReadFiles = "filesystem:read";
    private const string WriteFiles = "filesystem:write";
    private const string ReadVariables = "variables:read";
    private const string WriteVariables = "variables:write";

    public static readonly string[] All =
    [
        Network,
        ReadFiles,
        WriteFiles,
        ReadVariables,
        WriteVariables,
        NodesRegister,
        UiPanel,
        Clipboard,
    ];

    /// <summary>Prefixes of the full names of the types that use the network.</summary>
    private static readonly string[] NetworkTypes =
    [
        "System.Net.Http.HttpClient",
        "System.Net.Http.HttpMessageInvoker",
        "System.Net.Http.SocketsHttpHandler",
        "System.Net.Http.IHttpClientFactory",
        "System.Net.Http.Json.HttpClient",
        "System.Net.Sockets.Tcp",
        "System.Net.Sockets.Udp",
        "System.Net.Sockets.SocketTask",
        "System.Net.WebSockets.ClientWebSocket",
        "System.Net.Quic.",
        "System.Net.WebClient",
        "System.Net.WebRequest",
        "System.Net.HttpWebRequest",
        "System.Net.FtpWebRequest",
        "System.Net.HttpListener",
        "System.Net.Mail.SmtpClient",
        "System.Net.NetworkInformation.Ping",
        "MailKit.Net.",
        "MailKit.MailService",
        "Grpc.Net.Client.",
        "Npgsql.NpgsqlConnection",
        "Npgsql.NpgsqlDataSource",
        "Microsoft.Data.SqlClient.SqlConnection",
        "StackExchange.Redis.ConnectionMultiplexer",
        "RabbitMQ.Client.ConnectionFactory",
    ];

    private static readonly string[] WritingVerbs =
    [
        "Write",
        "Append",
        "Create",
        "Delete",
        "Move",
        "Replace",
        "Set",
        "OpenWrite",
        "Encrypt",
        "Decrypt",
        "Save",
    ];

    /// <summary>The methods that open a file in those overloads that take its path.</summary>
    private static readonly PathMethod[] PathMethods =
    [
        new("System.Xml.XmlReader", "Create", ["inputUri"], ReadFiles),
        new("System.Xml.XmlWriter", "Create", ["outputFileName"], WriteFiles),
        new("System.Xml.XmlTextReader", ".ctor", ["url"], ReadFiles),
        new("System.Xml.XmlTextWriter", ".ctor", ["filename"], WriteFiles),
        new("System.Xml.XPath.XPathDocument", ".ctor", ["uri"], ReadFiles),
        new("System.Xml.Schema.XmlSchema", "Add", ["schemaUri", "uri"], ReadFiles),
        new("System.Xml.Xsl.", "Transform", ["inputUri", "inputfile"], ReadFiles),
        new("System.Xml.Xsl.", "Transform", ["resultsFile", "outputfile"], WriteFiles),
        new("System.Data.Data", "ReadXml", ["fileName"], ReadFiles),
        new("System.Data.Data", "InferXmlSchema", ["fileName"], ReadFiles),
        new("System.Data.Data", "WriteXml", ["fileName"], WriteFiles),
        new("System.Formats.Tar.TarEntry", "ExtractToFile", ["destinationFileName"], WriteFiles),
        new("System.Formats.Tar.TarWriter", "WriteEntry", ["fileName"], ReadFiles),
        new("System.Resources.ResourceWriter", ".ctor", ["fileName"], WriteFiles),
        new("System.Resources.ResourceReader", ".ctor", ["fileName"], ReadFiles),
        new("System.Resources.ResourceSet", ".ctor", ["fileName"], ReadFiles),
        new("System.Diagnostics.TextWriterTraceListener", ".ctor", ["fileName"], WriteFiles),
        new("System.Diagnostics.DelimitedListTraceListener", ".ctor", ["fileName"], WriteFiles),
        new("System.Diagnostics.XmlWriterTraceListener", ".ctor", ["filename"], WriteFiles),
        new("System.Net.Mail.", ".ctor", ["fileName"], ReadFiles),
        new("System.Security.Cryptography.X509Certificates.", "", ["fileName", "filename", "path", "certPemFilePath"], ReadFiles),
        new("System.Reflection.Assembly", "Load", ["assemblyFile", "path"], ReadFiles),
        new("Microsoft.AspNetCore.Http.", "SendFile", ["fileName", "path"], ReadFiles),
        new("Microsoft.Extensions.FileProviders.PhysicalFileProvider", ".ctor", ["root"], ReadFiles),
        new("Microsoft.Extensions.Configuration.", "Add", ["path"], ReadFiles),
    ];

    public static string[] Of(IOperation operation, ISymbol member, IEnumerable<IArgumentOperation> arguments)
    {
        string type = member.ContainingType?.FullMetadataName() ?? "";
        bool isConstructor = member is IMethodSymbol { MethodKind: MethodKind.Constructor };
        bool takesPath = member is IMethodSymbol { Parameters: [{ Type.SpecialType: SpecialType.System_String }, ..] };
        bool writes =
            member is IMethodSymbol
                ? WritingVerbs.Any(verb => member.Name.StartsWith(verb, StringComparison.Ordinal))
                : operation.Parent is IAssignmentOperation set && set.Target == operation;
        bool isFile = type is "System.IO.File" or "System.IO.FileInfo";
        bool isInfo = type is "System.IO.FileInfo" or "System.IO.DirectoryInfo" or "System.IO.FileSystemInfo";
        bool onlyNamesAPath = isConstructor || member.Name is "Name" or "FullName" or "Extension" or "DirectoryName";
        string readOrWriteFiles = writes ? WriteFiles : ReadFiles;
        return type switch
        {
            "System.Net.Sockets.Socket" or "System.Net.Dns" => [Network],
            _ when NetworkTypes.Any(start => type.StartsWith(start, StringComparison.Ordinal)) => [Network],
            _ when isInfo && onlyNamesAPath => [],
            _ when isFile && member.Name is "Open" or "OpenHandle" => OfAccess(arguments),
            _ when isFile && member.Name is "Copy" or "CopyTo" => [ReadFiles, WriteFiles],
            _ when isFile || isInfo => [readOrWriteFiles],
            "System.IO.Directory" when member.Name != "GetCurrentDirectory" => [readOrWriteFiles],
            "System.IO.FileSystemWatcher" => [ReadFiles],
            "NodeSdk.Hosting.ExtensionFiles" => [readOrWriteFiles],
            "System.IO.FileStream" when isConstructor => OfAccess(arguments),
            "System.IO.StreamReader" when isConstructor && takesPath => [ReadFiles],
            "System.IO.StreamWriter" when isConstructor && takesPath => [WriteFiles],
            "System.IO.Path" when member.Name == "GetTempFileName" => [WriteFiles],
            "System.IO.Compression.ZipFile" or "System.IO.Compression.ZipFileExtensions" or "System.Formats.Tar.TarFile" =>
                member.Name.StartsWith("OpenRead", StringComparison.Ordinal) ? [ReadFiles] : [ReadFiles, WriteFiles],
            "System.IO.MemoryMappedFiles.MemoryMappedFile" when member.Name == "CreateFromFile" => [ReadFiles, WriteFiles],
            _ when takesPath && type.StartsWith("System.Xml.", StringComparison.Ordinal) && member.Name is "Load" or "Save" =>
            [
                readOrWriteFiles,
            ],
            "NodeSdk.Hosting.WorkflowVariables" => [writes ? WriteVariables : ReadVariables],
            "NodeSdk.NodeContext" when member.Name == "Variables" => [ReadVariables],
            "NodeSdk.Hosting.ExtensionContext" when member.Name == "AddEditorPlugin" => [UiPanel],
            _ => member is IMethodSymbol method ? OfPaths(type, method) : [],
        };
    }

    private static string[] OfPaths(string type, IMethodSymbol method)
    {
        // Beside an input stream or reader, a URL only names what is read.
        if (method.Parameters is [{ Name: "url" }, { Name: "input" }, ..])
        {
            return [];
        }

        return [.. PathMethods.Where(known => known.Matches(type, method)).Select(known => known.Permission)];
    }

    /// <summary>Returns the permissions for opening a file: both, unless its access is a constant that says otherwise.</summary>
    private static string[] OfAccess(IEnumerable<IArgumentOperation> arguments) =>
        arguments.FirstOrDefault(argument => argument.Parameter?.Type.Name == nameof(FileAccess))?.Value.ConstantValue.Value switch
        {
            (int)FileAccess.Read => [ReadFiles],
            (int)FileAccess.Write => [WriteFiles],
            _ => [ReadFiles, WriteFiles],
        };

    /// <summary>A method that needs a permission when it has a string parameter with one of <paramref name="PathParameters"/>.</summary>
    private sealed record PathMethod(string TypePrefix, string MethodPrefix, string[] PathParameters, string Permission)
    {
        public bool Matches(string type, IMethodSymbol method) =>
            type.StartsWith(TypePrefix, StringComparison.Ordinal)
            && method.Name.StartsWith(MethodPrefix, StringComparison.Ordinal)
            && method.Parameters.Any(one => one.Type.SpecialType == SpecialType.System_String && PathParameters.Contains(one.Name));
    }
}
