namespace NodeSdk;

/// <summary>A test that is skipped unless a data set lies in the folder <c>shared</c> beside the checkout.</summary>
internal sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute(string path) => Skip = Repository.SkipWithout(path);
}
