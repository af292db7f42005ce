using NodeSdk.CommandLine;
using NodeSdk.CommandLine.Output;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

/// <summary>Changes a folder of extensions, without running any of their code. A server that watches the folder follows.</summary>
internal sealed class ExtensionFolder(string root, Terminal terminal, Scratch scratch)
{
    private static readonly long MaxBytes = new NodeSdkOptions().Extensions.MaxBytes;

    private PackageFolders Folders => field ??= new([root], scratch.NewFolder(), MaxBytes);

    /// <param name="path">A zip or a folder.</param>
    /// <param name="name">What the user called it.</param>
    /// <param name="approval">Approves its permissions.</param>
    public void Install(string path, string name, Approval approval)
    {
        var package = ExtensionPackage.Stage(path, root, scratch.NewFolder(), MaxBytes);
        ExtensionManifest manifest = (package.Problem ?? package.Manifest!.FindSdkProblem()) is { } problem
            ? throw UserErrorException.InFile(name, problem)
            : package.Manifest!;
        string target = Path.GetFullPath(Path.Combine(root, manifest.Id + ".zip"));
        ExtensionZip zip = Prepare(package, name);
        FolderListing listing = Read();
        if (listing.Packages.Find(other => other.Source == target && other.Name != manifest.Id) is { } stranger)
        {
            throw UserErrorException.InFile(
                target,
                $"This holds the extension {Phrases.Quote(stranger.Name)}, which installing would overwrite. Rename it, and install again."
            );
        }

        ExtensionPackage[] older = [.. listing.Packages.Where(other => other.Manifest?.Id == manifest.Id && other.Source != target)];
        if (older.Select(other => other.Source).Append(target).FirstOrDefault(Directory.Exists) is { } folder)
        {
            throw UserErrorException.InFile(
                folder,
                $"This folder is in the place of {Phrases.Quote(manifest.Id)}, and installing deletes no folder. Move it out of {root}, and install again."
            );
        }

        ExtensionState before = listing.StateOf(manifest.Id),
            state = approval.Obtain(manifest, before);

        // The old version keeps its approvals until the new one has taken its place.
        ExtensionStates.Write(
            Directory.CreateDirectory(root).FullName,
            manifest.Id,
            state with
            {
                Approved = [.. before.Approved.Union(state.Approved)],
            }
        );
        zip.Write(target);
        Array.ForEach(older, other => File.Delete(other.Source));
        ExtensionStates.Write(root, manifest.Id, state);
        Report($"Installed {manifest} in {root}{(state.IsEnabled ? "" : ", where it is disabled")}.", manifest.Id, listing);
    }

    public void List()
    {
        FolderListing listing = Read();
        TextTable.Write(terminal.Out, listing.Packages.Select(listing.Describe).Prepend(["ID", "VERSION", "STATE", "PERMISSIONS", "FILE"]));
    }

    /// <summary>One that cannot be read is enabled too, since a server may still hold its version from before.</summary>
    public void Enable(string id, Approval approval)
    {
        FolderListing listing = Read();
        (ExtensionPackage package, ExtensionState state) = (listing.Find(id).MaxBy(found => found.Manifest?.Version)!, listing.StateOf(id));
        ExtensionStates.Write(root, id, (package.Manifest is { } manifest ? approval.Obtain(manifest, state) : state).Switched(isOn: true));
        Report($"Enabled {id}.", id, listing);
        if (package.Problem is { } problem)
        {
            terminal.Error.WriteLine($"{package.Source}: warning: {problem}");
        }
    }

    public void Disable(string id)
    {
        FolderListing listing = Read();
        _ = listing.Find(id);
        ExtensionStates.Write(root, id, listing.StateOf(id).Switched(isOn: false));
        Report($"Disabled {id}.", null, listing);
    }

    public void Remove(string id)
    {
        // A folder that only shares its name, such as that of its project, is no part of it.
        FolderListing listing = Read();
        ExtensionPackage[] named = listing.Find(id),
            own = [.. named.Where(package => package.Manifest is not null || !Directory.Exists(package.Source))];
        if (Array.Find(own is [] ? named : own, package => !MayDelete(package)) is { } kept)
        {
            throw UserErrorException.InFile(
                kept.Source,
                $"This folder may hold more than a built extension, so nothing was deleted. Move it out of {root}, or delete it yourself."
            );
        }

        Array.ForEach(own, Delete);
        ExtensionStates.Write(root, id, null);
        Report($"Removed {id}.", null, listing);
    }

    private static ExtensionZip Prepare(ExtensionPackage package, string name)
    {
        try
        {
            return new ExtensionZip(Path.GetDirectoryName(package.AssemblyPath)!);
        }
        catch (FormatException e)
        {
            throw UserErrorException.InFile(name, e.Message);
        }
    }

    private static bool MayDelete(ExtensionPackage package) =>
        !Directory.Exists(package.Source)
        || (
            package.AssemblyPath is { } main
            && Path.GetDirectoryName(main) == package.StagedFolder
            && !PackageFolders.HasProject(package.Source, SearchOption.AllDirectories)
        );

    private static void Delete(ExtensionPackage package) =>
        (Directory.Exists(package.Source) ? path => Directory.Delete(path, recursive: true) : (Action<string>)File.Delete)(package.Source);

    private FolderListing Read() =>
        new(
            root,
            !Path.Exists(root) ? []
                : PackageFolders.HoldsOne(root)
                    ? throw UserErrorException.InFile(
                        root,
                        "This is a file, a project or one extension's folder. Give --extensions the folder that holds the extensions."
                    )
                : Folders.Read()
        );

    /// <summary>Says what was done, what <paramref name="subject"/> lacks, and what the change has taken from the others.</summary>
    private void Report(string done, string? subject, FolderListing before)
    {
        terminal.Out.WriteLine(done);
        (string Id, string Lack)[] known = [.. before.FindLacks().Where(found => found.Id != subject)];
        FolderListing now = Read();
        foreach (
            (string id, string lack) in now.FindLacks().Except(known).Where(found => found.Id == subject || now.StateOf(found.Id).IsEnabled)
        )
        {
            terminal.Error.WriteLine($"warning: {Phrases.Quote(id)} {lack}.");
        }
    }
}
