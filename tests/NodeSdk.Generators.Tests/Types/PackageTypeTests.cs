using Microsoft.CodeAnalysis;

namespace NodeSdk.Generators.Tests.Types;

/// <summary>Types of real packages, as they are and with what the manual says to write for them.</summary>
[Trait("Speed", "Slow")]
public sealed class PackageTypeTests
{
    private const string Instant = "NodaTime.Instant.FromUtc(2027, 3, 1, 9, 30)";
    private const string Issue = """"
        new Octokit.Internal.SimpleJsonSerializer().Deserialize<Octokit.Issue>(
            """{ "number": 7, "title": "Crash", "state": "open", "labels": [{ "name": "bug" }], "user": { "login": "ada" } }""")
        """";
    private const string ShowIssue = """$"#{value.Number} {value.Title} {value.State} {value.Labels[0].Name} {value.User.Login}" """;
    private const string Struct = """"Google.Protobuf.WellKnownTypes.Struct.Parser.ParseJson("""{ "a": [1, "b"] }""")"""";
    private const string ShowStruct = """$"{value.Fields["a"].ListValue.Values[1].StringValue} {value.Fields.Remove("a")}" """;

    /// <summary>Returns a project with the code of one section of the manual's page, or with none.</summary>
    private static TestProject Project(string? section = null)
    {
        string[] sections = File.ReadAllText(Repository.PathOf("docs/package-types.md")).Split("\n## ");
        string code = section is null
            ? ""
            : sections.Single(one => one.StartsWith(section, StringComparison.Ordinal)).Split("```csharp package")[1].Split("```")[0];
        return new TestProject(code) { Packages = Toolchain.OtherPackages, HasHost = true };
    }

    [Fact]
    public async Task An_instant_passes_as_itself_and_never_becomes_1970()
    {
        var journey = new Journey("", "NodaTime.Instant", Instant, "value.ToString()", Project());

        Assert.Equal(["NODE034"], journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("2027-03-01T09:30:00Z");
        Assert.Matches("^error: .*'duration' of Instant", await journey.ResumeAsync());
    }

    [Theory]
    [InlineData("Instant", Instant, "2027-03-01T09:30:00Z", "2027-03-01T09:30:00Z")]
    [InlineData("LocalDate", "new(2027, 3, 1)", "2027-03-01", "Monday, 01 March 2027")]
    [InlineData("ZonedDateTime", Instant + ".InUtc()", "2027-03-01T09:30:00Z UTC", "2027-03-01T09:30:00 UTC (+00)")]
    public Task NodaTime_types_are_restored_by_its_converters(string type, string make, string json, string expected) =>
        new Journey(
            "",
            $"NodaTime.{type}",
            make,
            "value.ToString(null, System.Globalization.CultureInfo.InvariantCulture)",
            Project("NodaTime")
        ).AssertRoundTripsAsync($"'{json}'", expected);

    [Fact]
    public async Task An_octokit_issue_passes_whole_and_is_never_rebuilt_blank()
    {
        var journey = new Journey("", "Octokit.Issue", Issue, ShowIssue, Project());

        Assert.Equal(["NODE034"], journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("#7 Crash open bug ada");
        Assert.Matches("^error: .*of Issue", await journey.ResumeAsync());
    }

    [Fact]
    public async Task An_octokit_issue_is_restored_by_its_own_serializer()
    {
        var journey = new Journey("", "Octokit.Issue", Issue, ShowIssue, Project("Octokit"));

        Assert.Empty(journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("#7 Crash open bug ada");
        Assert.Equal("#7 Crash open bug ada", await journey.ResumeAsync());
    }

    [Fact]
    public async Task A_stripe_customer_needs_nothing()
    {
        const string Make =
            """new() { Id = "cus_1", Balance = 5, Address = new() { City = "Oslo" }, Metadata = new() { ["tier"] = "gold" } }""";
        const string Show = """$"{value.Id} {value.Balance++} {value.Address.City} {value.Metadata.Remove("tier")}" """;
        var journey = new Journey("", "Stripe.Customer", Make, Show, Project());

        Assert.Empty(journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("cus_1 5 Oslo True");
        Assert.Equal("cus_1 5 Oslo True", await journey.ResumeAsync());
        Assert.Equal("gold", (await journey.JsonAsync())["metadata"]["tier"]);
    }

    [Fact]
    public async Task A_part_of_a_stripe_object_keeps_its_plain_form()
    {
        var journey = new Journey("", "Stripe.Address", """new() { City = "Oslo" }""", """value.City += "!" """, Project());

        Diagnostic[] warnings = [.. journey.Built.Diagnostics.Where(warning => warning.Id != "NODE027")];
        Assert.Equal(warnings.Length, warnings.DistinctBy(warning => warning.Location).Count());
        Assert.Contains(warnings, warning => warning.GetMessage(null).Contains("its subclass 'AddressJapan'"));
        await journey.AssertArrivesOnEveryPathAsync("Oslo!");
        Assert.Equal("Oslo!", await journey.ResumeAsync());
    }

    [Fact]
    public Task A_message_with_a_repeated_field_needs_nothing() =>
        new Journey(
            "",
            "Google.Protobuf.WellKnownTypes.FieldMask",
            """new() { Paths = { "a" } }""",
            """$"{value.Paths.Remove("a")}" """,
            Project()
        ).AssertRoundTripsAsync("{'paths':['a']}", "True");

    [Fact]
    public async Task A_message_with_a_oneof_is_never_rebuilt_with_another_case()
    {
        const string Type = "Google.Protobuf.WellKnownTypes.Value";
        var journey = new Journey("", Type, $"{Type}.ForNumber(1.5)", """$"{value.KindCase} {value.NumberValue}" """, Project());

        Assert.Contains("NODE034", journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("NumberValue 1.5");
        Assert.Equal("NumberValue 1.5", await journey.ResumeAsync());
        Assert.Matches("^error: .*'KindCase' of Value", await journey.ConfigureAsync(await journey.JsonAsync()));
    }

    [Fact]
    public Task A_message_is_restored_by_the_standard_mapping() =>
        new Journey("", "Google.Protobuf.WellKnownTypes.Struct", Struct, ShowStruct, Project("Protocol")).AssertRoundTripsAsync(
            "{'a':[1,'b']}",
            "b True"
        );

    [Fact]
    public async Task Entities_from_a_database_are_copied_with_their_navigations()
    {
        const string Store = """
            public sealed class Store : Microsoft.EntityFrameworkCore.DbContext
            {
                public Microsoft.EntityFrameworkCore.DbSet<Blog> Blogs => Set<Blog>();

                protected override void OnConfiguring(Microsoft.EntityFrameworkCore.DbContextOptionsBuilder options) =>
                    Microsoft.EntityFrameworkCore.SqliteDbContextOptionsBuilderExtensions.UseSqlite(options, "Data Source=:memory:");

                public static Blog Load()
                {
                    using var store = new Store();
                    Microsoft.EntityFrameworkCore.RelationalDatabaseFacadeExtensions.OpenConnection(store.Database);
                    store.Database.EnsureCreated();
                    store.Add(new Blog { Name = "Tea", Posts = { new Post { Title = "Green" } } });
                    store.SaveChanges();
                    store.ChangeTracker.Clear();
                    return Microsoft.EntityFrameworkCore.EntityFrameworkQueryableExtensions.Include(store.Blogs, blog => blog.Posts).Single();
                }
            }
            """;
        const string Show = """$"{value.Id} {value.Posts[0].Title += "!"} {value.Posts[0].Blog == value}" """;
        var journey = new Journey(Store, "Blog", "Store.Load()", Show, Project("Entity"));

        Assert.Empty(journey.Warnings);
        await journey.AssertArrivesOnEveryPathAsync("1 Green! True");
        Assert.Equal("1 Green! False", await journey.ResumeAsync());
    }
}
