using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Diagnostics;
using NodeSdk.CodeFixes;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the diagnostics about extensions and their permissions.</summary>
public class ExtensionRuleTests
{
    private const string Usings = "using System.Net.Http; using NodeSdk.Hosting; namespace Shop; ";

    [Theory]
    [InlineData("\"Shop\", \"1.0.0\"", "\"Shop\"")]
    [InlineData("\"status\", \"1.0.0\"", "\"status\"")]
    [InlineData("\"shop\", \"1\"", "\"1\"")]
    [InlineData("\"shop\", \"1.0.0\", Repository = \"javascript:x\"", "\"javascript:x\"")]
    [InlineData("\"shop\", \"1.0.0\", NodeSdkVersions = \">=1.0\"", "\">=1.0\"")]
    [InlineData("\"shop\", \"1.0.0\", Requires = [\"a [1.0,2.0)\", \"b 1.2\", \"shop\"]", "\"shop\"")]
    [InlineData("\"shop\", \"1.0.0\", Features = [\"a.b\", \"Two Words\"]", "\"Two Words\"")]
    [InlineData("\"shop\", \"1.0.0\", Permissions = [\"netwrk\"]", "\"netwrk\"")]
    public void A_wrong_field_is_reported_where_it_stands(string arguments, string wrong)
    {
        Diagnostic problem = Assert.Single(Build($"[NodeExtension({arguments})] class Plugin : IExtension;").Diagnostics);
        Assert.Equal(("NODE051", wrong), (problem.Id, problem.Location.SourceTree!.GetText().ToString(problem.Location.SourceSpan)));
    }

    [Theory]
    [InlineData("class Plugin;", "NODE051")]
    [InlineData("abstract class Plugin : IExtension;", "NODE051")]
    [InlineData("class Plugin(int size) : IExtension { public int Size => size; }", "NODE051")]
    [InlineData("class Plugin : IExtension; [NodeExtension(\"other\", \"1.0.0\")] class Other : IExtension;", "NODE054")]
    public void A_class_that_cannot_be_the_extension_gets_its_diagnostic_and_no_other(string source, string code) =>
        Assert.Equal(code, Assert.Single(Build("[NodeExtension(\"shop\", \"1.0.0\")] " + source).Diagnostics).Id);

    [Theory]
    [InlineData("new HttpClient();", "network")]
    [InlineData("Func<string, object> find = System.Net.Dns.GetHostAddresses;", "network")]
    [InlineData(
        "File.ReadAllText(\"a\"); new FileStream(\"a\", FileMode.Open, FileAccess.Read); new StreamReader(\"a\");",
        "filesystem:read"
    )]
    [InlineData(
        "new FileInfo(\"a\").IsReadOnly = true; Directory.Delete(\"a\"); System.Xml.Linq.XElement.Parse(\"\").Save(\"a\");",
        "filesystem:write"
    )]
    [InlineData("File.Open(\"a\", FileMode.Open);", "filesystem:read filesystem:write")]
    [InlineData("System.Xml.XmlReader.Create(\"a\");", "filesystem:read")]
    [InlineData("new System.Xml.XmlTextReader(\"a\");", "filesystem:read")]
    [InlineData("new System.Xml.XPath.XPathDocument(\"a\");", "filesystem:read")]
    [InlineData("new System.Xml.Schema.XmlSchemaSet().Add(\"n\", \"a\");", "filesystem:read")]
    [InlineData("new System.Data.DataSet().ReadXml(\"a\");", "filesystem:read")]
    [InlineData("new System.Data.DataTable().ReadXmlSchema(\"a\");", "filesystem:read")]
    [InlineData("new System.Net.Mail.Attachment(\"a\");", "filesystem:read")]
    [InlineData("System.Security.Cryptography.X509Certificates.X509CertificateLoader.LoadCertificateFromFile(\"a\");", "filesystem:read")]
    [InlineData("new System.Resources.ResourceReader(\"a\");", "filesystem:read")]
    [InlineData("System.Xml.XmlWriter.Create(\"a\");", "filesystem:write")]
    [InlineData("new System.Xml.XmlTextWriter(\"a\", null);", "filesystem:write")]
    [InlineData("new System.Data.DataSet().WriteXml(\"a\");", "filesystem:write")]
    [InlineData("new System.Data.DataTable().WriteXmlSchema(\"a\");", "filesystem:write")]
    [InlineData("new System.Diagnostics.XmlWriterTraceListener(\"a\");", "filesystem:write")]
    [InlineData("new System.Xml.Xsl.XslCompiledTransform().Transform(\"a\", \"b\");", "filesystem:read filesystem:write")]
    [InlineData(
        "System.Xml.XmlReader.Create(Stream.Null, null, \"a\"); new System.Xml.XmlTextReader(\"a\", Stream.Null); "
            + "System.Xml.XmlWriter.Create(Stream.Null); new System.Data.DataSet(\"a\").WriteXml(Stream.Null);",
        ""
    )]
    [InlineData("_ = default(NodeContext).Variables; variables.Get(\"w\", \"a\");", "variables:read")]
    [InlineData("variables.DeleteAsync(\"w\", \"a\");", "variables:write")]
    [InlineData("context.AddEditorPlugin(\"a.js\");", "ui:panel")]
    [InlineData(
        "new StreamReader(new MemoryStream()); Path.Combine(\"a\", new FileInfo(\"b\").Name, nameof(File.Delete)); "
            + "new StringContent(System.Net.WebUtility.HtmlEncode(\"\"));",
        ""
    )]
    public void A_use_needs_exactly_its_permissions_and_one_that_nothing_needs_is_a_warning(string use, string permissions)
    {
        string[] needed = permissions.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Diagnostic[] whenUndeclared = BuildPlugin([], use).Diagnostics;
        Assert.Equal(needed, whenUndeclared.Select(problem => problem.Properties["Replacement"]).Distinct().Order());

        BuildPlugin(needed, use).Clean();

        Diagnostic[] whenUnused = BuildPlugin(needed, "").Diagnostics;
        Assert.Equal(needed.Select(_ => "NODE053"), whenUnused.Select(problem => problem.Id));
    }

    [Fact]
    public void A_project_that_is_no_extension_needs_no_permission() =>
        Build("class Reader { public string Read() => File.ReadAllText(\"a\"); }").Clean();

    [Theory]
    [InlineData("", ", Permissions = [ExtensionPermission.NodesRegister]")]
    [InlineData(", Permissions = [\"clipboard\"]", ", Permissions = [\"clipboard\", ExtensionPermission.NodesRegister]")]
    public async Task The_fix_declares_the_permission_in_the_extensions_own_file(string before, string after)
    {
        static string Plugin(string more) => $"{Usings}[NodeExtension(\"shop\", \"1.0.0\"{more})] class Plugin : IExtension;";
        using var workspace = new AdhocWorkspace();
        Document plugin = workspace
            .AddProject("Shop", LanguageNames.CSharp)
            .WithCompilationOptions(TestProject.Options)
            .AddMetadataReferences([.. Toolchain.References, .. Toolchain.Host])
            .AddDocument("Usings.cs", Toolchain.Usings)
            .Project.AddDocument("Plugin.cs", Plugin(before));
        Document node = plugin.Project.AddDocument("Node.cs", "namespace Shop; " + Samples.Node("\"shop:a\", \"data\""));
        Compilation compilation = (await node.Project.GetCompilationAsync())!;
        IEnumerable<Diagnostic> problems = await compilation.WithAnalyzers(Toolchain.Analyzers).GetAnalyzerDiagnosticsAsync();
        Diagnostic problem = problems.Single(found => found.Id == "NODE052");

        List<CodeAction> fixes = [];
        await new DeclarePermissionFix().RegisterCodeFixesAsync(new CodeFixContext(node, problem, (fix, _) => fixes.Add(fix), default));
        var change = (ApplyChangesOperation)Assert.Single(await Assert.Single(fixes).GetOperationsAsync(default));
        Assert.Equal(Plugin(after), (await change.ChangedSolution.GetDocument(plugin.Id)!.GetTextAsync()).ToString());
    }

    private static Built BuildPlugin(string[] permissions, string statements)
    {
        string declared = string.Join(", ", permissions.Select(name => $"\"{name}\""));
        return Build(
            $$"""
            [NodeExtension("shop", "1.0.0", Permissions = [{{declared}}])]
            class Plugin : IExtension { public void Use(WorkflowVariables variables, ExtensionContext context) { {{statements}} } }
            """
        );
    }

    private static Built Build(string source) => new TestProject(Usings + source) { HasHost = true }.Build();
}
