using Xunit.Abstractions;

namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>
/// Declares random types and sends their values along every path. <see cref="Oracle"/> lists the intended differences from
/// System.Text.Json. To try other types, set <c>TYPE_SEEDS</c> to seeds or ranges, as in <c>7,1000-1999</c>.
/// </summary>
[Trait("Speed", "Slow")]
public sealed class RandomTypeTests(ITestOutputHelper output)
{
    private const int BatchSize = 80;

    [Fact]
    public async Task A_value_arrives_equal_or_there_is_a_warning_and_a_clear_error()
    {
        string? chosen = Environment.GetEnvironmentVariable("TYPE_SEEDS");
        Family[] families = [.. (chosen ?? "1-44").Split(',').SelectMany(SeedsOf).Select(seed => new Family(seed))];
        List<Outcome> outcomes = [];
        List<string> failures = [];
        foreach (Family[] some in families.Chunk(BatchSize))
        {
            var batch = new Batch(some);
            if (batch.Errors.Count > 0)
            {
                failures.AddRange(batch.Errors);
                continue;
            }

            foreach (Family family in some)
            {
                failures.AddRange(await FindFailuresAsync(new Trial(batch, family, outcomes), family));
            }
        }

        int types = families.Sum(family => family.Own.Declarations.Count + family.Library.Declarations.Count);
        output.WriteLine($"{types} types in {families.Length} ports. {string.Join(", ", outcomes.CountBy(outcome => outcome))}");
        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
        if (chosen is null)
        {
            Assert.Empty(Enum.GetValues<Feature>().Except(families.SelectMany(family => family.Features)));
            Assert.Empty(Enum.GetValues<Outcome>().Except(outcomes));
        }
    }

    private static IEnumerable<int> SeedsOf(string range)
    {
        int[] ends = [.. range.Split('-').Select(int.Parse)];
        return Enumerable.Range(ends[0], ends[^1] - ends[0] + 1);
    }

    private static async Task<string[]> FindFailuresAsync(Trial trial, Family family)
    {
        string value = "none";
        try
        {
            trial.CheckDiagnostics();
            for (int choice = 0; choice < Family.ValueCount; choice++)
            {
                value = family.Values[choice];
                await trial.SendAsync(choice);
            }

            return [];
        }
        catch (Exception e)
        {
            return [$"Failure of seed {family.Seed}: {(e is Xunit.Sdk.XunitException ? e.Message : e)}\nValue: {value}\n{family}"];
        }
    }
}
