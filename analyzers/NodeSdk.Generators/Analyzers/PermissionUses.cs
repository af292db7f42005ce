using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using NodeSdk.Generators.Parsing;

namespace NodeSdk.Generators.Analyzers;

/// <summary>Which permissions a use of an API needs. It knows the framework and a few common clients; what another library does inside is not seen.</summary>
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

    /// <summary>The starts of the full names of types.</summary>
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

    /// <summary>Methods that open a file in some overloads: the start of the type's full name, that of the method's name, and the names of the path parameter.</summary>
    private static readonly (string Type, string Method, string[] Parameters, string Permission)[] PathTakers =
    [
        ("System.Xml.XmlReader", "Create", ["inputUri"], ReadFiles),
        ("System.Xml.XmlWriter", "Create", ["outputFileName"], WriteFiles),
        ("System.Xml.XmlTextReader", ".ctor", ["url"], ReadFiles),
        ("System.Xml.XmlTextWriter", ".ctor", ["filename"], WriteFiles),
        ("System.Xml.XPath.XPathDocument", ".ctor", ["uri"], ReadFiles),
        ("System.Xml.Schema.XmlSchema", "Add", ["schemaUri", "uri"], ReadFiles),
        ("System.Xml.Xsl.", "Transform", ["inputUri", "inputfile"], ReadFiles),
        ("System.Xml.Xsl.", "Transform", ["resultsFile", "outputfile"], WriteFiles),
        ("System.Data.Data", "ReadXml", ["fileName"], ReadFiles),
        ("System.Data.Data", "InferXmlSchema", ["fileName"], ReadFiles),
        ("System.Data.Data", "WriteXml", ["fileName"], WriteFiles),
        ("System.Formats.Tar.TarEntry", "ExtractToFile", ["destinationFileName"], WriteFiles),
        ("System.Formats.Tar.TarWriter", "WriteEntry", ["fileName"], ReadFiles),
        ("System.Resources.ResourceWriter", ".ctor", ["fileName"], WriteFiles),
        ("System.Resources.ResourceReader", ".ctor", ["fileName"], ReadFiles),
        ("System.Resources.ResourceSet", ".ctor", ["fileName"], ReadFiles),
        ("System.Diagnostics.TextWriterTraceListener", ".ctor", ["fileName"], WriteFiles),
        ("System.Diagnostics.DelimitedListTraceListener", ".ctor", ["fileName"], WriteFiles),
        ("System.Diagnostics.XmlWriterTraceListener", ".ctor", ["filename"], WriteFiles),
        ("System.Net.Mail.", ".ctor", ["fileName"], ReadFiles),
        ("System.Security.Cryptography.X509Certificates.", "", ["fileName", "filename", "path", "certPemFilePath"], ReadFiles),
        ("System.Reflection.Assembly", "Load", ["assemblyFile", "path"], ReadFiles),
        ("Microsoft.AspNetCore.Http.", "SendFile", ["fileName", "path"], ReadFiles),
        ("Microsoft.Extensions.FileProviders.PhysicalFileProvider", ".ctor", ["root"], ReadFiles),
        ("Microsoft.Extensions.Configuration.", "Add", ["path"], ReadFiles),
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
        return type switch
        {
            "System.Net.Sockets.Socket" or "System.Net.Dns" => [Network],
            _ when NetworkTypes.Any(start => type.StartsWith(start, StringComparison.Ordinal)) => [Network],
            "System.IO.FileInfo"
            or "System.IO.DirectoryInfo"
            or "System.IO.FileSystemInfo" when isConstructor || member.Name is "Name" or "FullName" or "Extension" or "DirectoryName" => [],
            "System.IO.File" or "System.IO.FileInfo" when member.Name is "Open" or "OpenHandle" => OfAccess(arguments),
            "System.IO.File" or "System.IO.FileInfo" when member.Name is "Copy" or "CopyTo" => [ReadFiles, WriteFiles],
            "System.IO.File"
            or "System.IO.FileInfo"
            or "System.IO.Directory"
            or "System.IO.DirectoryInfo"
            or "System.IO.FileSystemInfo"
            or "System.IO.FileSystemWatcher" when isConstructor || member.Name != "GetCurrentDirectory" =>
            [
                writes && !type.EndsWith("Watcher", StringComparison.Ordinal) ? WriteFiles : ReadFiles,
            ],
            "NodeSdk.Hosting.ExtensionFiles" => [writes ? WriteFiles : ReadFiles],
            "System.IO.FileStream" when isConstructor => OfAccess(arguments),
            "System.IO.StreamReader" when isConstructor && takesPath => [ReadFiles],
            "System.IO.StreamWriter" when isConstructor && takesPath => [WriteFiles],
            "System.IO.Path" when member.Name == "GetTempFileName" => [WriteFiles],
            "System.IO.Compression.ZipFile" or "System.IO.Compression.ZipFileExtensions" or "System.Formats.Tar.TarFile" =>
                member.Name.StartsWith("OpenRead", StringComparison.Ordinal) ? [ReadFiles] : [ReadFiles, WriteFiles],
            "System.IO.MemoryMappedFiles.MemoryMappedFile" when member.Name == "CreateFromFile" => [ReadFiles, WriteFiles],
            _ when takesPath && type.StartsWith("System.Xml.", StringComparison.Ordinal) && member.Name is "Load" or "Save" =>
            [
                writes ? WriteFiles : ReadFiles,
            ],
            "NodeSdk.Hosting.WorkflowVariables" => [writes ? WriteVariables : ReadVariables],
            "NodeSdk.NodeContext" when member.Name == "Variables" => [ReadVariables],
            "NodeSdk.Hosting.ExtensionContext" when member.Name == "AddEditorPlugin" => [UiPanel],
            _ => member is IMethodSymbol method ? OfPaths(type, method) : [],
        };
    }

    /// <summary>Beside an <c>input</c> stream or reader, a URL only names what is read.</summary>
    private static string[] OfPaths(string type, IMethodSymbol method) =>
        [
            .. from taker in PathTakers
            where type.StartsWith(taker.Type, StringComparison.Ordinal) && method.Name.StartsWith(taker.Method, StringComparison.Ordinal)
            where
                method.Parameters.Any(parameter =>
                    parameter.Type.SpecialType == SpecialType.System_String && taker.Parameters.Contains(parameter.Name)
                )
            where method.Parameters is not [{ Name: "url" }, { Name: "input" }, ..]
            select taker.Permission,
        ];

    /// <summary>Opening a file needs both unless its access is a constant that says otherwise.</summary>
    private static string[] OfAccess(IEnumerable<IArgumentOperation> arguments) =>
        arguments.FirstOrDefault(argument => argument.Parameter?.Type.Name == nameof(FileAccess))?.Value.ConstantValue.Value switch
        {
            (int)FileAccess.Read => [ReadFiles],
            (int)FileAccess.Write => [WriteFiles],
            _ => [ReadFiles, WriteFiles],
        };
}
