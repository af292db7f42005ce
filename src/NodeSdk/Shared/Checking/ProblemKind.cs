namespace NodeSdk.Checking;

/// <summary>What can be wrong with a graph. Each value is the number in its diagnostic code, so none may change.</summary>
internal enum ProblemKind
{
    Unreadable = 100,
    MalformedJson = 101,
    UnknownKey = 102,
    UnknownType = 103,
    UnknownPort = 104,
    Duplicate = 105,
    InvalidValue = 106,
    UnknownNode = 107,
    NotConnectable = 108,
    NotConfigurable = 109,
    InvalidConfig = 110,
    TypeMismatch = 111,
    MissingParameter = 112,
    Cycle = 113,
    InvalidSchema = 114,
    LimitExceeded = 115,
    UnsupportedVersion = 116,
    CannotCreateNode = 117,
    DeprecatedType = 118,
    InvalidTemplate = 119,
    UnknownGraph = 120,
    PreparationFailed = 121,
    UnsafeRetry = 122,
    OwnerRule = 123,
}
