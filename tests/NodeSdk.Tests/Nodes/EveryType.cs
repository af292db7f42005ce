using System.Collections.Frozen;
using System.Collections.Immutable;
using System.Collections.ObjectModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json;
using Js = Json.Schema.Generation;

namespace NodeSdk.Tests.Nodes;

public sealed record Tree([Range(0, 9)] int Value, IReadOnlyList<Tree>? Children = null, Optional<string?> Name = default);

#pragma warning disable NODE027 // Mutable collections are port types too.
/// <summary>A port of every type, and with every constraint. Each is optional, so a test can set one at a time.</summary>
public sealed record EveryType
{
    [Connectable]
    public Optional<bool> Flag { get; init; }

    [Connectable]
    public Optional<sbyte> I8 { get; init; }

    [Connectable]
    public Optional<byte?> U8 { get; init; }

    [Connectable]
    public Optional<short> I16 { get; init; }

    [Connectable]
    public Optional<ushort> U16 { get; init; }

    [Connectable]
    public Optional<int?> I32 { get; init; }

    [Connectable]
    public Optional<uint> U32 { get; init; }

    [Connectable]
    public Optional<long> I64 { get; init; }

    [Connectable]
    public Optional<ulong> U64 { get; init; }

    [Connectable]
    public Optional<nint> Native { get; init; }

    [Connectable]
    public Optional<Int128> I128 { get; init; }

    [Connectable]
    public Optional<UInt128> U128 { get; init; }

    [Connectable]
    public Optional<float> F32 { get; init; }

    [Connectable]
    public Optional<double> F64 { get; init; }

    [Connectable]
    public Optional<decimal> Money { get; init; }

    [Connectable]
    public Optional<char> Letter { get; init; }

    [Connectable]
    public Optional<string> Text { get; init; }

    [Connectable]
    public Optional<Guid> Id { get; init; }

    [Connectable]
    public Optional<Uri?> Link { get; init; }

    [Connectable]
    public Optional<DateTime> Moment { get; init; }

    [Connectable]
    public Optional<DateTimeOffset> Instant { get; init; }

    [Connectable]
    public Optional<DateOnly> Day { get; init; }

    [Connectable]
    public Optional<TimeOnly> Clock { get; init; }

    [Connectable]
    public Optional<TimeSpan> Duration { get; init; }

    [Connectable]
    public Optional<byte[]> Bytes { get; init; }

    [Connectable]
    public Optional<ReadOnlyMemory<byte>> Memory { get; init; }

    [Connectable]
    public Optional<JsonElement> Element { get; init; }

    [Connectable]
    public Optional<NodeValue> Any { get; init; }

    [Connectable]
    public Optional<Size?> Size { get; init; }

    [Connectable]
    public Optional<int[]> Array { get; init; }

    [Connectable]
    public Optional<List<string?>> List { get; init; }

    [Connectable]
    public Optional<IEnumerable<Size>> Sequence { get; init; }

    [Connectable]
    public Optional<Collection<int>> Collection { get; init; }

    [Connectable]
    public Optional<ReadOnlyCollection<int>?> ReadOnly { get; init; }

    [Connectable]
    public Optional<ImmutableArray<int?>?> Immutable { get; init; }

    [Connectable]
    public Optional<ImmutableList<ImmutableArray<int>>> Nested { get; init; }

    [Connectable]
    public Optional<IReadOnlySet<string>> Set { get; init; }

    [Connectable]
    public Optional<ImmutableHashSet<int>> ImmutableSet { get; init; }

    [Connectable]
    public Optional<FrozenSet<Size>> FrozenSet { get; init; }

    [Connectable]
    public Optional<IReadOnlyDictionary<string, int>> Map { get; init; }

    [Connectable]
    public Optional<ImmutableDictionary<string, string?>> ImmutableMap { get; init; }

    [Connectable]
    public Optional<FrozenDictionary<string, Line>> FrozenMap { get; init; }

    [Connectable]
    public Optional<Tree> Tree { get; init; }

    [Connectable]
    public Optional<Basket?> Basket { get; init; }

    [Connectable, Range(0.5, 9.5)]
    public Optional<int> Ranged { get; init; }

    [Connectable, Range(typeof(decimal), "0.1", "2.5", MinimumIsExclusive = true)]
    public Optional<decimal?> Rate { get; init; }

    [Connectable, Js.ExclusiveMaximum(3), Js.Minimum(-1), Js.MultipleOf(0.1)]
    public Optional<double> Step { get; init; }

    [Connectable, Js.MultipleOf(2)]
    public Optional<long> Even { get; init; }

    [Connectable, StringLength(3, MinimumLength = 2)]
    public Optional<string?> Code { get; init; }

    [Connectable, RegularExpression("a+|b"), Js.Pattern("^a")]
    public Optional<string> Patterned { get; init; }

    [Connectable, AllowedValues("a", "b")]
    public Optional<string?> Choice { get; init; }

    [Connectable, Js.Const(5)]
    public Optional<float> Five { get; init; }

    [Connectable, Length(1, 2), Js.UniqueItems(true), Js.Maximum(3, GenericParameter = 0)]
    public Optional<IReadOnlyList<int>> Few { get; init; }
}
#pragma warning restore NODE027

[NodeProcessor("test:every-type", NodeCategory.Data)]
public sealed class EveryTypeEcho : INode<EveryType, EveryType>
{
    public NodeResult<EveryType> Process(EveryType p, NodeContext context) => p;
}
