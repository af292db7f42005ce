using NodeSdk.Values;

namespace NodeSdk.Checking;

/// <summary>Checks the <c>formatVersion</c> of one of NodeSdk's own files.</summary>
internal static class FormatVersion
{
    /// <summary>
    /// Returns false for a file of a later version, after reporting that. Nothing else should then be reported, since this release does not
    /// know that version's keys.
    /// </summary>
    public static bool IsReadable(NodeValue root, int current, Problems problems)
    {
        NodeValue version = KeyedObject.Find(root, "formatVersion");
        if (version.IsNull || (Numbers.TryGetInt64(version, out long number) && number >= 1 && number <= current))
        {
            return true;
        }

        if (Numbers.IsInteger(version) && Numbers.Compare(version, current) > 0)
        {
            problems.Add(ProblemKind.UnsupportedVersion, version.Offset, TooNew(version, current));
            return false;
        }

        problems.Add(
            ProblemKind.UnsupportedVersion,
            version.Offset,
            $"'formatVersion' must be the number {current}, not {Wording.Show(version)}."
        );
        return true;
    }

    public static string TooNew(NodeValue version, int current) =>
        $"This file has formatVersion {Wording.Show(version)}, but this release of NodeSdk reads up to {current}. Upgrade NodeSdk.";
}
