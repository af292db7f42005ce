using NodeSdk.Values;

namespace NodeSdk.Checking;

internal static class FormatVersion
{
    /// <summary>Whether a file is in a version that this release reads. Of a later one nothing else is reported, since its keys are unknown here.</summary>
    public static bool IsReadable(NodeValue root, int current, Problems problems)
    {
        NodeValue version = KeyedObject.Find(root, "formatVersion");
        if (version.IsNull || (Numbers.TryGetInt64(version, out long number) && number >= 1 && number <= current))
        {
            return true;
        }

        bool isLater = Numbers.IsInteger(version) && Numbers.Compare(version, current) > 0;
        problems.Add(
            ProblemKind.UnsupportedVersion,
            version.Offset,
            isLater ? TooNew(version, current) : $"'formatVersion' must be the number {current}, not {Wording.Show(version)}."
        );
        return !isLater;
    }

    public static string TooNew(NodeValue version, int current) =>
        $"This file has formatVersion {Wording.Show(version)}, but this release of NodeSdk reads up to {current}. Upgrade NodeSdk.";
}
