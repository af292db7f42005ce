using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>
/// Compiles a project without the generator, and asks the oracle for the JSON of its values. A generated graph needs that JSON in its file
/// before the real build.
/// </summary>
internal sealed class Draft
{
    private readonly Assembly? _assembly;
    private readonly Oracle? _oracle;

    public Draft(TestProject project)
    {
        using var image = new MemoryStream();
        EmitResult result = project.CreateCompilation().Emit(image);
        Diagnostics = [.. result.Diagnostics];
        if (!result.Success)
        {
            return;
        }

        var context = new AssemblyLoadContext(nameof(Draft));
        context.LoadFromStream(new MemoryStream(project.Libraries.Single().Image));
        _assembly = context.LoadFromStream(new MemoryStream(image.ToArray()));
        _oracle = new Oracle(context.Assemblies);
    }

    public Diagnostic[] Diagnostics { get; }

    public Sample SampleOf(Family family, int choice)
    {
        Type travel = _assembly!.GetType($"{family.Namespace}.Travel")!;
        travel.GetField("Choice")!.SetValue(null, choice);
        MethodInfo create = travel.GetMethod("Create")!;
        try
        {
            return _oracle!.Write(create.Invoke(null, null), create.ReturnType);
        }
        catch (Exception e)
        {
            throw new InvalidOperationException($"The oracle failed.\nValue: {family.Values[choice]}\n{family}", e);
        }
    }
}
