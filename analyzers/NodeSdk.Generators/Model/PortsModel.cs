namespace NodeSdk.Generators.Model;

/// <summary>A node's parameters or outputs: the record that holds the ports, and every record that their types contain.</summary>
internal sealed record PortsModel(RecordModel Root, EquatableArray<RecordModel> Records)
{
    public RecordModel RecordOf(TypeModel type) => RecordOf(type.RecordKey!);

    /// <summary>How to copy each mutable type within the ports.</summary>
    public EquatableArray<CopyModel> Copies { get; init; }

    /// <summary>Whether each reader of a port needs a value of its own.</summary>
    public static bool IsCopied(TypeModel type) => type.TravelsAsJson || type.Underlying.CopyKey is not null;

    /// <summary>Whether a value of the type, or something within it, may be one that JSON cannot hold.</summary>
    public bool MayLackJson(TypeModel type) => Reachable(type).Any(inner => inner.HasValuesWithoutJson || MayContainItself(inner));

    /// <summary>Whether a value may have a cycle. Only changing a value after it has been made can give it one.</summary>
    public bool MayContainItself(TypeModel type) =>
        type.Kind == PortKind.Record && (type.CopyKey is not null || type.IsMutable) && IsRecursive(RecordOf(type));

    /// <summary>Whether a type has an <c>IEnumerable</c> within it, which may be lazy and so must be read once, and at once.</summary>
    public bool HasSequence(TypeModel type) => Reachable(type).Any(inner => inner.Collection is { CountProperty: null, IsCustom: false });

    public bool IsRecursive(RecordModel record) => record.Parts.SelectMany(Reachable).Any(type => type.RecordKey == record.Key);

    /// <summary>Whether every value of a type can be rebuilt from its JSON.</summary>
    public bool CanBeRebuilt(TypeModel type) =>
        RecordsWithin(type).All(record => record.Lost is { AffectsOwnValues: false, Subclass: null })
        && Reachable(type).All(inner => inner.Collection?.Loss is null);

    /// <summary>Lists the records within a type, each once.</summary>
    public IEnumerable<RecordModel> RecordsWithin(TypeModel type) =>
        Reachable(type).Select(inner => inner.RecordKey).OfType<string>().Distinct().Select(RecordOf);

    /// <summary>Lists a type, and every type within it. It does not look into a type with a custom form.</summary>
    public IEnumerable<TypeModel> Reachable(TypeModel start)
    {
        HashSet<string> seen = [];
        Stack<TypeModel> pending = new([start]);
        while (pending.Count > 0)
        {
            TypeModel type = pending.Pop();
            yield return type;
            if (type.Key is not null)
            {
                pending.Push(type.Key);
            }

            if (type is { Element: { } element, Form: null })
            {
                pending.Push(element);
            }
            else if (type.RecordKey is { } key && seen.Add(key))
            {
                foreach (TypeModel part in RecordOf(type).Parts.Reverse())
                {
                    pending.Push(part);
                }
            }
        }
    }

    private RecordModel RecordOf(string key) => Records.First(record => record.Key == key);
}
