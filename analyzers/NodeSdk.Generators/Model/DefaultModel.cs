namespace NodeSdk.Generators.Model;

/// <summary>
/// What a member takes when it is absent. With no <paramref name="Expression"/> it is read from <paramref name="Json"/>,
/// and with neither it is copied from a fresh instance of the record, whose initializer is run for it.
/// </summary>
internal sealed record DefaultModel(string? Json, string? Expression)
{
    public static readonly DefaultModel FromInstance = new(null, null);
}
