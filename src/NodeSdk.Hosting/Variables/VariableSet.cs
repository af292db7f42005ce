using NodeSdk.Observing;

namespace NodeSdk.Hosting;

/// <summary>The variables of one workflow at one moment.</summary>
internal sealed class VariableSet
{
    public static readonly VariableSet Empty = new([]);

    public VariableSet(IEnumerable<Variable> variables)
    {
        All = [.. variables.OrderBy(variable => variable.Name, StringComparer.Ordinal)];
        Values = All.Length == 0 ? NodeValue.Null : NodeValue.CreateObject(All.Select(variable => (variable.Name, variable.Value)));

        var secrets = new SecretSet();
        foreach (Variable variable in All)
        {
            variable.AddSecretsTo(secrets);
        }

        Secrets = secrets.ToArray();
    }

    public Variable[] All { get; }

    /// <summary>The object that templates see as <c>vars</c>, or JSON null if there are no variables.</summary>
    public NodeValue Values { get; }

    /// <summary>The texts in the sensitive variables, which a run must mask.</summary>
    public string[] Secrets { get; }

    public Variable? Find(string name) => Array.Find(All, variable => variable.Name == name);
}
