namespace NodeSdk;

/// <summary>The built-in categories of node. <see cref="DefineNodeCategoryAttribute"/> adds others.</summary>
public static class NodeCategory
{
    /// <summary>Brings values into a workflow.</summary>
    public const string Inputs = "inputs";

    /// <summary>Hands results out of a workflow.</summary>
    public const string Outputs = "outputs";

    /// <summary>Starts a workflow.</summary>
    public const string Triggers = "triggers";

    /// <summary>Decides, branches or repeats.</summary>
    public const string Logic = "logic";

    /// <summary>Changes something outside the workflow.</summary>
    public const string Actions = "actions";

    /// <summary>Computes new values.</summary>
    public const string Processing = "processing";

    /// <summary>Reads, reshapes or stores data.</summary>
    public const string Data = "data";

    /// <summary>Talks to another system.</summary>
    public const string Integrations = "integrations";

    /// <summary>Tells someone.</summary>
    public const string Notifications = "notifications";

    /// <summary>Asks for or checks what people enter.</summary>
    public const string Forms = "forms";

    /// <summary>Uses a model or an agent.</summary>
    public const string AI = "ai";

    /// <summary>Provides a model.</summary>
    public const string Models = "models";

    /// <summary>Builds a prompt.</summary>
    public const string Prompts = "prompts";

    /// <summary>Remembers between runs.</summary>
    public const string Memories = "memories";

    /// <summary>Stores or searches embeddings.</summary>
    public const string VectorStore = "vector_store";

    /// <summary>Serves as a tool for an agent.</summary>
    public const string Tools = "tools";

    /// <summary>Does a small general job.</summary>
    public const string Helpers = "helpers";

    /// <summary>Measures or reports.</summary>
    public const string Analytics = "analytics";

    /// <summary>Explains a graph to its readers.</summary>
    public const string Annotations = "annotations";

    /// <summary>Fits nowhere else.</summary>
    public const string Custom = "custom";
}
