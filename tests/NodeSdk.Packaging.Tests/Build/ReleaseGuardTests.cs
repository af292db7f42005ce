namespace NodeSdk.Packaging.Tests.Build;

/// <summary>Runs .ci/check-shipped in a made-up repository with two releases, of which the first left its entries unshipped.</summary>
public sealed class ReleaseGuardTests : IDisposable
{
    private const string History = """
        commit() { git add . && git -c user.name=Test -c user.email=test@example.org -c commit.gpgSign=false commit -qm "$1"; }
        git init -q origin && cd origin && mkdir Lib Rules
        api=Lib/PublicAPI rules=Rules/AnalyzerReleases

        echo 'Lib.Old' >$api.Shipped.txt
        echo 'Lib.First' >$api.Unshipped.txt
        printf 'NODE001 | NodeSdk | Error | One\nNODE002 | NodeSdk | Warning | Two\n' >$rules.Unshipped.md
        commit 'Make the first release'
        first=$(git rev-parse HEAD)

        printf 'Lib.Old\nLib.First\nLib.Second\n' >$api.Shipped.txt
        echo 'Lib.Draft' >$api.Unshipped.txt
        { cat $rules.Unshipped.md; echo 'NODE003 | NodeSdk | Info | Three'; } >$rules.Shipped.md
        : >$rules.Unshipped.md
        commit 'Make the second release'

        drop() { grep -v "$1" "$2" >kept; mv kept "$2"; }
        """;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [UnixTheory]
    [InlineData("true")]
    [InlineData("echo Lib.Renamed >$api.Unshipped.txt; commit 'Change what is not shipped'")]
    [InlineData("mkdir src; git mv Lib src; commit 'Move a project'")]
    [InlineData("echo 'NODE001 | NodeSdk | Warning | NodeSdk | Error | One' >$rules.Unshipped.md")]
    public async Task A_change_that_breaks_nobody_passes(string change)
    {
        Finished check = await CheckAfterAsync(change);

        Assert.Equal("All 3 shipped API lines and 3 shipped rules are in place.", check.Succeeded().Out.Trim());
    }

    [UnixTheory]
    [InlineData("drop First $api.Shipped.txt", "A shipped API is gone from Lib: Lib.First")]
    [InlineData("drop Second $api.Shipped.txt; commit 'Drop it'", "A shipped API is gone from Lib: Lib.Second")]
    [InlineData("rm $api.Shipped.txt", "A shipped API is gone from Lib: Lib.Old")]
    [InlineData("git rm -qr Lib; commit 'Drop a project'", "A shipped API is gone from Lib: Lib.Old")]
    [InlineData("echo '*REMOVED*Lib.Old' >$api.Unshipped.txt", "marked as removed in Lib: *REMOVED*Lib.Old")]
    [InlineData("drop NODE003 $rules.Shipped.md; commit 'Drop it'", "A shipped rule is gone: NODE003")]
    [InlineData("rm $rules.Shipped.md", "A shipped rule is gone: NODE001")]
    [InlineData("echo '### Removed Rules' >$rules.Unshipped.md", "Shipped rules are marked as removed")]
    [InlineData("drop NODE002 $rules.Shipped.md; echo 'NODE002 | NodeSdk | Error | Two' >>$rules.Shipped.md", "NODE002 was Warning")]
    [InlineData("echo 'NODE003 | NodeSdk | Warning | NodeSdk | Info | Three' >$rules.Unshipped.md", "was Info, and is now Warning")]
    [InlineData("""git clone -q --depth 1 "file://$PWD" ../shallow; cd ../shallow""", "git fetch --unshallow")]
    public async Task A_lost_entry_a_stricter_rule_or_a_shallow_clone_fails(string change, string message)
    {
        Finished check = await CheckAfterAsync(change);

        Assert.NotEqual(0, check.Code);
        Assert.Contains(message, check.Error);
    }

    private Task<Finished> CheckAfterAsync(string change)
    {
        string script = $"{History}\n{change}\nbash '{Repository.PathOf(".ci/check-shipped")}' $first";
        return Shell.RunAsync(_folder.Root, "bash", "-e", "-c", script);
    }
}
