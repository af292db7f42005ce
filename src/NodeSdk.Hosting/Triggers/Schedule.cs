using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;
using NodeSdk.Linked;

namespace NodeSdk.Hosting.Triggers;

/// <summary>Starts a run at set times.</summary>
[NodeProcessor("core:schedule", NodeCategory.Triggers, "cron", "timer")]
internal sealed class Schedule(IServiceProvider services) : ITrigger<Schedule.Parameters, Schedule.Payload>, IPreparable
{
    public enum Interval
    {
        [JsonStringEnumMemberName("1m")]
        Minute,

        [JsonStringEnumMemberName("5m")]
        FiveMinutes,

        [JsonStringEnumMemberName("10m")]
        TenMinutes,

        [JsonStringEnumMemberName("15m")]
        FifteenMinutes,

        [JsonStringEnumMemberName("30m")]
        ThirtyMinutes,
        Hourly,
        Daily,
        Weekly,
        Monthly,
    }

    public enum OverlapPolicy
    {
        Skip,
        Wait,
        Allow,
    }

    public enum MissedPolicy
    {
        Once,
        Skip,
        All,
    }

    /// <param name="Cron">A cron expression of five fields, or six with seconds first.</param>
    /// <param name="Every">In place of cron. A day starts at midnight, a week on Monday and a month on the first.</param>
    /// <param name="TimeZone">The IANA zone that the times are in.</param>
    /// <param name="Overlap">What to do while the last run has not ended: skip this time, wait for that run, or start another.</param>
    /// <param name="Missed">
    /// What to do about times that passed while the host was down: run once for them all, skip them, or run for each.
    /// </param>
    public sealed record Parameters(
        [Configurable, MaxLength(200)] string? Cron = null,
        [Configurable] Interval? Every = null,
        [Configurable] string TimeZone = "UTC",
        [Configurable] OverlapPolicy Overlap = OverlapPolicy.Skip,
        [Configurable] MissedPolicy Missed = MissedPolicy.Once
    ) : IRecordRule
    {
        public string? Check() => (Cron is null) == (Every is null) ? "Give either 'cron' or 'every'." : null;
    }

    /// <param name="ScheduledAt">The time that the run is for, in the schedule's zone.</param>
    /// <param name="Timestamp">When the trigger fired, which may be later.</param>
    public readonly record struct Payload(DateTimeOffset ScheduledAt, DateTimeOffset Timestamp);

    public void Prepare(NodePreparation preparation)
    {
        TimeZones.CheckZone(preparation);
        if (!preparation.Constants.TryGet("cron", out NodeValue cron) || cron.Text is not { } text)
        {
            return;
        }

        if (Timetable.FindProblem(text) is { } problem)
        {
            preparation.Report("cron", problem);
        }
    }

    public Task ListenAsync(Trigger<Parameters, Payload> trigger, CancellationToken cancellationToken) =>
        new ScheduleClock(trigger, services).RunAsync(cancellationToken);
}
