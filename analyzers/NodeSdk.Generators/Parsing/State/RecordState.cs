using NodeSdk.Generators.Model;

namespace NodeSdk.Generators.Parsing;

/// <summary>A record's members by whether binding sets them, and what has been found out about the state behind them.</summary>
internal sealed class RecordState(RecordMembers record, Func<SourceMember, bool> isBound)
{
    private readonly ILookup<bool, SourceMember> _byBound = record.All().ToLookup(isBound);

    public RecordMembers Record => record;

    public IEnumerable<SourceMember> Bound => _byBound[true];

    /// <summary>The members that can be read, and that binding does not set.</summary>
    public IEnumerable<SourceMember> Unbound => _byBound[false].Where(member => record.CanRead(member.Symbol));

    public LostState Lost { get; private set; } = LostState.None;

    /// <summary>The fields whose state the JSON may not show.</summary>
    public List<StoredField> HiddenFields { get; } = [];

    /// <summary>The members that a rebuilt record is compared on, each with whether it is known to be lost.</summary>
    public Dictionary<SourceMember, bool> Compared { get; } = [];

    /// <summary>Whether its author has chosen that JSON is not to restore a member.</summary>
    public static bool IsLeftOut(SourceMember member) => member.IsIgnored || member.IsNeverRead || member.IsNeverWritten;

    /// <summary>Has a rebuilt record compared with its JSON on a member that shows state, or may.</summary>
    public void Compare(SourceMember member)
    {
        if (!IsLeftOut(member))
        {
            Compared.TryAdd(member, false);
        }
    }

    /// <summary>Records that a member shows state that nothing can set.</summary>
    public void AddUnsettable(SourceMember member)
    {
        if (!IsLeftOut(member))
        {
            Compared[member] = true;
            Lost = Lost with { Unsettable = Lost.Unsettable ?? member.Name };
        }
    }

    /// <summary>Records that a field holds state that the JSON may not show.</summary>
    public void AddHidden(StoredField stored)
    {
        HiddenFields.Add(stored);

        // A base class's member may have the name of one that the JSON has.
        string name = Bound.Any(member => member.Name == stored.Name) ? $"{stored.Field.ContainingType.Name}.{stored.Name}" : stored.Name;
        Lost = Lost with { Hidden = Lost.Hidden ?? name };
    }
}
