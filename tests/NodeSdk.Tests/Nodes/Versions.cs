namespace NodeSdk.Tests.Nodes;

public readonly record struct Said(string Text);

[NodeProcessor("test:greet", NodeCategory.Helpers, Version = "1.4.0")]
[Obsolete("Use version 2.")]
public sealed class GreetOne : INode<None, Said>
{
    public NodeResult<Said> Process(None p, NodeContext context) => new Said("one");
}

/// <summary># Says *hello* | to &lt;b&gt;you&lt;/b&gt;.</summary>
[NodeProcessor("test:greet", NodeCategory.Helpers, Version = "2.0.0")]
public sealed class GreetTwo : INode<GreetTwo.Parameters, Said>
{
    public readonly record struct Parameters(
        [Configurable] Tree? Tree = null,
        [Configurable, EditorHint(Help = "How big.")] Size Size = Size.Small
    );

    public NodeResult<Said> Process(Parameters p, NodeContext context) => new Said("two");
}
