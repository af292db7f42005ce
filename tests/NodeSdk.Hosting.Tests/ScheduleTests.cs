using Microsoft.Extensions.Time.Testing;

namespace NodeSdk.Hosting.Tests;

/// <summary>When a schedule fires, on a clock that only the tests move.</summary>
public class ScheduleTests : HostTest
{
    private const string Path = "/api/workflows/w/triggers/s";

    private static string Schedule(string config) =>
        GraphText($"{{'id':'s','type':'core:schedule','config':{{{config}}}}},{{'id':'n','type':'test:async'}}", "", "at=s.scheduledAt");

    [Theory]
    [InlineData("2026-03-28T12:00Z", "'cron':'30 2 * * *'", "2026-03-29T03:00:00+02:00 2026-03-30T02:30:00+02:00")]
    [InlineData("2026-10-24T12:00Z", "'cron':'30 2 * * *'", "2026-10-25T02:30:00+02:00 2026-10-26T02:30:00+01:00")]
    [InlineData("2026-03-28T23:30Z", "'every':'hourly'", "2026-03-29T01:00:00+01:00 2026-03-29T03:00:00+02:00 2026-03-29T04:00:00+02:00")]
    [InlineData("2026-10-24T23:30Z", "'every':'hourly'", "2026-10-25T02:00:00+02:00 2026-10-25T02:00:00+01:00 2026-10-25T03:00:00+01:00")]
    public async Task Across_a_daylight_saving_change_a_daily_time_fires_once_and_an_interval_keeps_its_pace(
        string start,
        string config,
        string times
    )
    {
        Clock = new FakeTimeProvider(DateTimeOffset.Parse(start, null));
        await Start(Schedule(config + ",'timeZone':'Europe/Berlin'"));
        foreach ((int index, string time) in times.Split(' ').Index())
        {
            Clock.SetUtcNow(DateTimeOffset.Parse(time, null).ToUniversalTime());
            Assert.Equal(time, (await Http.Completed(index + 1))[^1]["outputs"]["at"]);
        }

        // A time in between that fired too would show here as missed.
        Assert.All(await History(times.Split(' ').Length), outcome => Assert.Equal("fired", outcome));
    }

    [Theory]
    [InlineData("1m", "2026-01-14T10:08")]
    [InlineData("5m", "2026-01-14T10:10")]
    [InlineData("10m", "2026-01-14T10:10")]
    [InlineData("15m", "2026-01-14T10:15")]
    [InlineData("30m", "2026-01-14T10:30")]
    [InlineData("hourly", "2026-01-14T11:00")]
    [InlineData("daily", "2026-01-15T00:00")]
    [InlineData("weekly", "2026-01-19T00:00")]
    [InlineData("monthly", "2026-02-01T00:00")]
    public async Task Each_interval_has_its_next_time(string every, string next)
    {
        Clock = new FakeTimeProvider(DateTimeOffset.Parse("2026-01-14T10:07:30Z", null));
        await Start(Schedule($"'every':'{every}'"));
        Assert.Equal($"{next}:00+00:00", (await Http.Get("/api/triggers"))["triggers"][0]["next"][0]);
    }

    [Theory]
    [InlineData("once", "missed fired", 1)]
    [InlineData("skip", "missed", 0)]
    [InlineData("all", "fired fired fired", 3)]
    public async Task Times_that_pass_while_the_host_is_down_follow_the_policy(string policy, string outcomes, int runs)
    {
        Clock = new FakeTimeProvider();
        await Start(Schedule($"'every':'hourly','missed':'{policy}'"));
        await Stop();
        Clock.Advance(TimeSpan.FromHours(3.5));
        await Start();
        Assert.Equal(outcomes.Split(' '), await History(outcomes.Split(' ').Length));

        await Start();
        await LetSchedulesAct();
        Assert.Equal(runs, (await Runs()).Length);
    }

    [Theory]
    [InlineData("skip", "skipped", 1)]
    [InlineData("allow", "fired", 2)]
    public async Task A_time_that_comes_while_the_last_run_is_going_follows_the_policy(string policy, string outcome, int runs)
    {
        Clock = new FakeTimeProvider();
        TaskCompletionSource release = Hold("n");
        await Start(Schedule($"'every':'1m','overlap':'{policy}'"));
        Clock.Advance(TimeSpan.FromMinutes(1));
        await History(1);
        Clock.Advance(TimeSpan.FromMinutes(1));
        Assert.Equal(["fired", outcome], await History(2));
        Assert.Equal(runs, (await Runs()).Length);

        release.SetResult();
        Assert.Equal(runs, (await Http.Completed(runs)).Length);
    }

    [Fact]
    public async Task A_time_that_waits_for_the_last_run_fires_only_when_that_has_ended()
    {
        Clock = new FakeTimeProvider();
        TaskCompletionSource release = Hold("n");
        await Start(Schedule("'every':'1m','overlap':'wait'"));
        Clock.Advance(TimeSpan.FromMinutes(1));
        await History(1);

        Clock.Advance(TimeSpan.FromMinutes(1));
        await LetSchedulesAct();
        Assert.Single(await Runs());

        release.SetResult();
        Assert.Equal(["fired", "fired"], await History(2));
        NodeValue second = await Http.Reaches((await Runs())[1]["id"].GetString(), "completed");
        Assert.Equal(Clock.GetUtcNow(), DateTimeOffset.Parse(second["createdAt"].GetString(), null));
    }

    [Fact]
    public async Task Nothing_is_missed_while_a_schedule_is_off_and_a_reset_forgets_its_past()
    {
        Clock = new FakeTimeProvider();
        Hold("n");
        await Start(Schedule("'every':'hourly','overlap':'wait'"));
        (await Http.Post($"{Path}/disable")).Is(OK);
        Clock.Advance(TimeSpan.FromHours(5.5));
        (await Http.Post($"{Path}/enable")).Is(OK);
        Clock.Advance(TimeSpan.FromHours(0.5));
        Assert.Equal(["fired"], await History(1));

        // The next time now waits for a run that never ends, and the reset must end that wait.
        Clock.Advance(TimeSpan.FromHours(1));
        await LetSchedulesAct();
        Assert.Single(await Runs());
        (await Http.Post($"{Path}/reset")).Is(NoContent);
        Assert.Empty(await History(0));
        Clock.Advance(TimeSpan.FromHours(1));
        Assert.Equal(["fired"], await History(1));
    }

    [Theory]
    [InlineData("'cron':'61 * * * *'", "is not a cron expression")]
    [InlineData("'cron':'0 0 30 2 *'", "never comes")]
    [InlineData("'cron':'* * * * *','every':'1m'", "either 'cron' or 'every'")]
    [InlineData("'every':'2m'", "5m")]
    [InlineData("'every':'1m','timeZone':'Mars/Base'", "Mars/Base")]
    public async Task A_wrong_schedule_is_refused(string config, string message)
    {
        await Start();
        Assert.Contains(message, (await Http.TrySave("w", Schedule(config))).Is(BadRequest).Detail);
    }

    private Task<NodeValue[]> Runs() => Http.Runs("workflow=w");

    /// <summary>Waits until a schedule's history has so many entries, and returns their outcomes, the oldest first.</summary>
    private async Task<string[]> History(int count, string trigger = Path)
    {
        NodeValue page = await Until(() => Http.Get($"{trigger}/history"), read => read["history"].GetArray().Length >= count);
        return [.. page["history"].Texts("outcome").Reverse()];
    }

    /// <summary>
    /// Returns once the schedule under test has had its turn, so that a test can assert that it did not fire. A second schedule is the
    /// measure: it fires three times in a row, a second apart, which takes the host three times the work of the one firing in question.
    /// </summary>
    private async Task LetSchedulesAct()
    {
        await Http.Save("witness", GraphText("{'id':'s','type':'core:schedule','config':{'cron':'* * * * * *','overlap':'allow'}}"));
        for (int fired = 1; fired <= 3; fired++)
        {
            Clock!.Advance(TimeSpan.FromSeconds(1));
            await History(fired, "/api/workflows/witness/triggers/s");
        }

        (await Http.Post("/api/workflows/witness/disable")).Is(OK);
    }
}
