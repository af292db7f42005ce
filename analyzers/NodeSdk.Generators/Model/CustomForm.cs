namespace NodeSdk.Generators.Model;

/// <summary>How a type is written as JSON, where that does not follow from its members.</summary>
internal abstract record CustomForm;

/// <summary>A System.Text.Json converter reads and writes the type.</summary>
/// <param name="Creation">The C# expression that creates the converter.</param>
/// <param name="Schema">The schema that its user gave, as JSON.</param>
internal sealed record ConverterForm(string Creation, string? Schema) : CustomForm
{
    /// <summary>What creates a converter whose class generated code cannot name. <see cref="Creation"/> is then that name.</summary>
    public Accessor? PrivateConstructor { get; init; }

    /// <summary>The form that the type has without the converter, if that loses nothing. It is still read.</summary>
    public TypeModel? PlainForm { get; init; }
}

/// <summary>The type is a string, which <c>IParsable&lt;T&gt;</c> reads and <c>ToString</c> writes.</summary>
internal sealed record ParsableForm : CustomForm;

/// <summary>The type is a value object of Vogen, with a property <c>Value</c> and a factory <c>From</c>. Its element is that value.</summary>
/// <param name="Instances">Its named instances, whose values its validation may refuse.</param>
internal sealed record ValueObjectForm(EquatableArray<string> Instances) : CustomForm;
