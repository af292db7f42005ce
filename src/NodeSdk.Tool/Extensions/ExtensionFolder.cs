using NodeSdk.CommandLine;
using NodeSdk.CommandLine.Output;
using NodeSdk.Hosting;
using NodeSdk.Hosting.Extensions;

namespace NodeSdk.Tool.Extensions;

/// <summary>
/// Changes a folder of extensions, without running any of their code. A server that watches the folder picks up the changes.
/// </summary>
internal sealed class ExtensionFolder(string root, Terminal terminal, TemporaryFolders temporaryFolders)
{
    private static readonly long MaxBytes = new NodeSdkOptions().Extensions.MaxBytes;

    private PackageFolders Folders => field ??= new([root], temporaryFolders.Create(), MaxBytes);

    /// <summary>Puts an extension into the folder as a zip, in place of any other version of it.</summary>
    /// <param name="path">A zip or a folder.</param>
    /// <param name="name">What the user called it.</param>
    /// <param name="prompt">Approves its permissions.</param>
    public void Install(string path, string name, PermissionPrompt prompt)
    {
        var package = ExtensionPackage.Stage(path, root, temporaryFolders.Create(), MaxBytes);
        if (FolderListing.FindProblem(package) is { } problem)
        {
            throw UserErrorException.InFile(name, problem);
        }

        ExtensionManifest manifest = package.Manifest!;
        string target = Path.GetFullPath(Path.Combine(root, manifest.Id + ".zip"));
        ExtensionZip zip = PrepareZip(package, name);
        FolderListing listing = ReadListing();
        ExtensionPackage[] replaced = FindReplacedFiles(listing, manifest.Id, target);
        ExtensionState oldState = listing.StateOf(manifest.Id);
        ExtensionState newState = prompt.Approve(manifest, oldState);

        // The old version keeps its approvals until the new one has taken its place.
        ExtensionState interimState = newState with { Approved = [.. oldState.Approved.Union(newState.Approved)] };
        ExtensionStates.Write(Directory.CreateDirectory(root).FullName, manifest.Id, interimState);
        zip.Write(target);
        foreach (ExtensionPackage other in replaced)
        {
            File.Delete(other.Source);
        }

        ExtensionStates.Write(root, manifest.Id, newState);
        string note = newState.IsEnabled ? "" : ", where it is disabled";
        Report($"Installed {manifest} in {root}{note}.", manifest.Id, listing);
    }

    public void List()
    {
        FolderListing listing = ReadListing();
        string[] header = ["ID", "VERSION", "STATE", "PERMISSIONS", "FILE"];
        TextTable.Write(terminal.Out, listing.Packages.Select(listing.ToRow).Prepend(header));
    }

    /// <summary>Enables an extension, even one that cannot be read, since a server may still hold an earlier version of it.</summary>
    public void Enable(string id, PermissionPrompt prompt)
    {
        FolderListing listing = ReadListing();
        listing.EnsureContains(id);
        ExtensionPackage package = listing.FindLatest(id)!;
        ExtensionState state = listing.StateOf(id);
        if (package.Manifest is { } manifest)
        {
            state = prompt.Approve(manifest, state);
        }

        ExtensionStates.Write(root, id, state.WithEnabled(isEnabled: true));
        Report($"Enabled {id}.", id, listing);
        if (package.Problem is { } problem)
        {
            terminal.Error.WriteLine($"{package.Source}: warning: {problem}");
        }
    }

    public void Disable(string id)
    {
        FolderListing listing = ReadListing();
        listing.EnsureContains(id);
        ExtensionStates.Write(root, id, listing.StateOf(id).WithEnabled(isEnabled: false));
        Report($"Disabled {id}.", subject: null, listing);
    }

    public void Remove(string id)
    {
        FolderListing listing = ReadListing();
        listing.EnsureContains(id);

        // A folder that only shares the extension's name, such as that of its project, is no part of it.
        ExtensionPackage[] named = listing.FindAll(id);
        ExtensionPackage[] own = [.. named.Where(package => package.Manifest is not null || !Directory.Exists(package.Source))];
        ExtensionPackage[] candidates = own.Length > 0 ? own : named;
        if (Array.Find(candidates, package => !MayDelete(package)) is { } kept)
        {
            throw UserErrorException.InFile(
                kept.Source,
                $"This folder may hold more than a built extension, so nothing was deleted. Move it out of {root}, or delete it yourself."
            );
        }

        foreach (ExtensionPackage package in own)
        {
            Delete(package);
        }

        ExtensionStates.Write(root, id, null);
        Report($"Removed {id}.", subject: null, listing);
    }

    private static ExtensionZip PrepareZip(ExtensionPackage package, string name)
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

    /// <summary>Returns whether a package is a file, or a folder with the extension's assembly at its top and no project in it.</summary>
    private static bool MayDelete(ExtensionPackage package)
    {
        if (!Directory.Exists(package.Source))
        {
            return true;
        }

        bool hasAssemblyAtTop = package.AssemblyPath is { } main && Path.GetDirectoryName(main) == package.StagedFolder;
        return hasAssemblyAtTop && !PackageFolders.HasProject(package.Source, SearchOption.AllDirectories);
    }

    private static void Delete(ExtensionPackage package)
    {
        if (Directory.Exists(package.Source))
        {
            Directory.Delete(package.Source, recursive: true);
        }
        else
        {
            File.Delete(package.Source);
        }
    }

    /// <summary>Returns the other files of an extension, which installing it at <paramref name="target"/> replaces.</summary>
    /// <exception cref="UserErrorException">Installing would overwrite another extension, or delete a folder.</exception>
    private ExtensionPackage[] FindReplacedFiles(FolderListing listing, string id, string target)
    {
        if (listing.Packages.Find(other => other.Source == target && other.Name != id) is { } occupant)
        {
            throw UserErrorException.InFile(
                target,
                $"This holds the extension {Phrases.Quote(occupant.Name)}, which installing would overwrite. Rename it, and install again."
            );
        }

        ExtensionPackage[] replaced = [.. listing.Packages.Where(other => other.Manifest?.Id == id && other.Source != target)];
        if (replaced.Select(other => other.Source).Append(target).FirstOrDefault(Directory.Exists) is { } folder)
        {
            throw UserErrorException.InFile(
                folder,
                $"This folder is in the place of {Phrases.Quote(id)}, and installing deletes no folder. "
                    + $"Move it out of {root}, and install again."
            );
        }

        return replaced;
    }

    private FolderListing ReadListing()
    {
        if (!Path.Exists(root))
        {
            return new FolderListing(root, []);
        }

        if (PackageFolders.IsSingleExtension(root))
        {
            throw UserErrorException.InFile(
                root,
                "This is a file, a project or one extension's folder. Give --extensions the folder that holds the extensions."
            );
        }

        return new FolderListing(root, Folders.Read());
    }

    /// <summary>
    /// Prints what was done. It then warns of each unmet requirement of <paramref name="subject"/>, and of each that the change has
    /// caused for another enabled extension.
    /// </summary>
    private void Report(string message, string? subject, FolderListing before)
    {
        terminal.Out.WriteLine(message);
        (string Id, string Reason)[] known = [.. before.FindUnmetRequirements().Where(unmet => unmet.Id != subject)];
        FolderListing after = ReadListing();
        foreach ((string id, string reason) in after.FindUnmetRequirements().Except(known))
        {
            if (id == subject || after.StateOf(id).IsEnabled)
            {
                terminal.Error.WriteLine($"warning: {Phrases.Quote(id)} {reason}.");
            }
        }
    }
}
