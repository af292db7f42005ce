using Microsoft.CodeAnalysis;
using static NodeSdk.Generators.Tests.Harness.Samples;

namespace NodeSdk.Generators.Tests;

/// <summary>Tests the schemas that are generated for ports.</summary>
public class SchemaTests
{
    [Theory]
    [InlineData(DocumentationMode.None)]
    [InlineData(DocumentationMode.Parse)]
    public void Descriptions_come_from_comments_whether_or_not_documentation_is_on(DocumentationMode mode)
    {
        NodeDescriptor node = new TestProject(
            """
            namespace Shop;
            // Not this.
            /// <summary>
            /// Adds <c>a</c> &amp; <see cref="System.Math.Abs(int)"/>,
            /// or <see langword="null"/>.
            /// </summary>
            [NodeProcessor("shop:echo", "data")]
            class SendHTTPRequest : INode<P, None> { public NodeResult<None> Process(P p, NodeContext context) => None.Value; }

            /// <param name="A">Like <paramref name="B"/>.</param>
            /// <param name="B">Overruled.</param>
            record P([Connectable] int A, [Connectable, Description("Second.")] int B,
                [Connectable, Display(Description = "Third.")] int C)
            {
                /** <summary>
                 * Fourth.</summary> */
                [Connectable] public int D { get; init; }

                /// <summary>Not <closed.</summary>
                [Connectable] public int E { get; init; }
            }
            """
        )
        {
            Documentation = mode,
        }.Load()[0];
        Assert.Equal(("Send HTTP request", "Adds a & Abs, or null."), (node.Label, node.Description));
        Assert.Equal(["Like B.", "Second.", "Third.", "Fourth.", null], node.Parameters.Select(port => port.Description));
    }

    [Theory]
    [InlineData(
        """
            [Port("text", Label = "Body", Color = "#fff")]
            [EditorHint(Placeholder = "Hi", Help = "Be kind.", Section = "Mail", Multiline = true)]
            string X
            """,
        "{'type':'string','x-label':'Body','x-placeholder':'Hi','x-help':'Be kind.','x-section':'Mail','x-color':'#fff','x-multiline':true}"
    )]
    [InlineData(
        """[Display(Name = "Key", Prompt = "sk-", GroupName = "Auth"), Secret] string X = "default-key" """,
        "{'type':'string','x-label':'Key','x-placeholder':'sk-','x-section':'Auth','x-secret':true}"
    )]
    [InlineData("Speed? X", "{'type':['string','null'],'enum':['slow','very fast',null],'x-option-labels':{'slow':'Leisurely'}}")]
    [InlineData(
        "[Range(0, double.MaxValue, MinimumIsExclusive = true)] decimal X",
        "{'type':'number','format':'decimal','exclusiveMinimum':0}"
    )]
    [InlineData("[Range(-5, 5)] byte X", "{'type':'integer','minimum':0,'maximum':5}")]
    [InlineData("[RegularExpression(@\"(?i)\\Aa|b\\z\")] string X", "{'type':'string','pattern':'^(?i:a|b)$'}")]
    [InlineData("[property: Js.Pattern(\"a|b\")] string X", "{'type':'string','pattern':'a|b'}")]
    [InlineData(
        "[property: Js.MinLength(2, GenericParameter = 0), Js.MaxItems(3)] IReadOnlySet<string> X",
        "{'type':'array','items':{'type':'string','minLength':2},'maxItems':3,'uniqueItems':true}"
    )]
    [InlineData("Tree? X", "{'type':['object','null'],'$ref':'#/$defs/Tree'}")]
    public void A_port_has_the_schema_that_its_attributes_describe(string parameter, string expected)
    {
        NodeDescriptor node = new TestProject(
            Echo(
                $$"""
                public record P([Connectable] {{parameter}});
                public enum Speed { [Display(Name = "Leisurely")] Slow, [JsonStringEnumMemberName("very fast")] Fast }
                public record Tree(IReadOnlyList<Tree> Children);
                """
            )
        ).Load()[0];
        var keywords = node.Parameters[0].Schema.GetMembers().Where(member => member.Key is not ("x-connectable" or "x-configurable"));
        Assert.Equal(Value(expected), NodeValue.CreateObject(keywords.Select(member => (member.Key, member.Value))));
    }

    [Theory]
    [InlineData("{'from':1,'to':2,'inner':{'a':1}}", null)]
    [InlineData("{'from':3,'to':2}", "From must not be after To.")]
    [InlineData("{'from':1,'to':2,'inner':{'a':-1}}", "The parameter 'inner' breaks a rule of its record (rule). A is negative.")]
    [InlineData("{'from':1,'to':2,'inner':{'a':13}}", "The parameter 'inner' breaks a rule of its record (rule). Unlucky.")]
    [InlineData("{'from':1,'to':2,'inner':{'a':1,'b':2}}", "The parameter 'inner.b' is not allowed (additionalProperties).")]
    public async Task A_record_may_have_a_rule_of_its_own(string values, string? message)
    {
        NodeCatalog catalog = new TestProject(
            Echo(
                """
                public readonly record struct P([Connectable] int From, [Connectable] int To, [Connectable] Inner? Inner) : IRecordRule
                {
                    public string? Check() => From > To ? "From must not be after To." : null;
                }

                [Js.AdditionalProperties(false)]
                public record Inner(int A) : IValidatableObject
                {
                    public int A { get; } = A != 13 ? A : throw new ArgumentException("Unlucky.");
                    public IEnumerable<ValidationResult> Validate(ValidationContext context) =>
                        A < 0 ? [new ValidationResult("A is negative.")] : [];
                }
                """
            )
        ).Load();
        NodeError? error = (await catalog.RunAsync(Value(values))).Error;
        Assert.Equal((message is null ? null : "VALIDATION_ERROR", message), (error?.Code, error?.Message));
    }

    [Fact]
    public async Task Records_that_double_at_each_level_give_a_schema_of_modest_size()
    {
        string levels = string.Concat(Enumerable.Range(0, 30).Select(i => $"public record L{i}(L{i + 1}? A, L{i + 1}? B);"));
        NodeCatalog catalog = new TestProject(Echo($"public record P([Connectable] L0 X); {levels} public record L30;")).Load();
        Assert.InRange(catalog[0].ParameterSchema.ToJsonString().Length, 1, 30_000);
        await catalog.AssertEchoes("{'x':{'a':{}}}", "{'x':{'a':{'a':null,'b':null},'b':null}}");
    }
}
