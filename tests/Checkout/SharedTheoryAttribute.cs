namespace NodeSdk;

/// <summary>A theory that is skipped unless a data set lies in the folder <c>shared</c> beside the checkout.</summary>
internal sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute(string path) => Skip = Repository.SkipWithout(path);
}
