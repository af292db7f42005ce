namespace NodeSdk.Generators.Model;

/// <summary>A node's parameters or outputs: the record that holds the ports, and every record that their types contain.</summary>
internal sealed record PortsModel(RecordModel Root, EquatableArray<RecordModel> Records)
{
    public RecordModel RecordOf(TypeModel type) => Records.First(record => record.Key == type.RecordKey);

    /// <summary>Whether a node that is handed such a value could change it.</summary>
    public bool IsMutable(TypeModel type) => Reachable(type).Any(inner => inner.IsMutable);

    /// <summary>Whether a value of the type, or something within it, may be one that JSON cannot hold.</summary>
    public bool MayLackJson(TypeModel type) => Reachable(type).Any(inner => inner.HasValuesWithoutJson);

    public bool IsRecursive(RecordModel record) =>
        record.Members.SelectMany(member => Reachable(member.Type)).Any(type => type.RecordKey == record.Key);

    /// <summary>Lists a type, and every type within it.</summary>
    public IEnumerable<TypeModel> Reachable(TypeModel start)
    {
        HashSet<string> seen = [];
        Stack<TypeModel> pending = new([start]);
        while (pending.Count > 0)
        {
            TypeModel type = pending.Pop();
            yield return type;
            if (type.Element is { } element)
            {
                pending.Push(element);
            }
            else if (type.RecordKey is { } key && seen.Add(key))
            {
                foreach (MemberModel member in RecordOf(type).Members)
                {
                    pending.Push(member.Type);
                }
            }
        }
    }
}
