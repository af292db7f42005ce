namespace NodeSdk.Generators.Tests.Types.RandomTypes;

/// <summary>What may rightly become of a value. The test asserts that each of these occurs.</summary>
internal enum Outcome
{
    ArrivedOnEveryPath,
    ArrivedAsTypedInput,
    ChangedByReaders,
    MatchedOracle,
    HadNoJson,
    Resumed,
    RefusedAfterPause,
    Configured,
    ConfiguredInGeneratedGraph,
    RefusedAsConfig,
    RefusedAsGeneratedConfig,
    RefusedUnknownClass,
    FellBack,
    IgnoredDiscriminator,
    RefusedDiscriminator,
    LostIgnoredMember,
    WarnedOfLoss,
    HintedAtConverter,
}
