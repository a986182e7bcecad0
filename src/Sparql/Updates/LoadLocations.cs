namespace Idem.Sparql.Updates;

/// <summary>Decides whether LOAD may read a file or an address, by <see cref="KnowledgeGraphOptions.AllowedLoadLocations"/>.</summary>
internal sealed class LoadLocations(IEnumerable<string> allowed)
{
    private const int MostLinks = 40;

    public bool AllowsAddress(Uri address) =>
        address.Scheme is "http" or "https"
        && address.UserInfo.Length == 0
        && !MayClimb(address.AbsolutePath)
        && allowed.Any(location => Uri.TryCreate(location, UriKind.Absolute, out var root)
            && (root.Scheme, root.IdnHost, root.Port) == (address.Scheme, address.IdnHost, address.Port)
            && IsWithin(address.AbsolutePath, root.AbsolutePath, '/'));

    /// <summary>The real path of an allowed file, or null.</summary>
    public string? AllowedPath(Uri file)
    {
        if (!file.IsFile || file.LocalPath.Contains('\0', StringComparison.Ordinal))
            return null;

        // The path as written is checked first, so that a refused one is never touched.
        string path = Path.GetFullPath(file.LocalPath);
        if (!Folders().Any(root => IsWithin(path, root) || IsWithin(path, RealPath(root))))
            return null;

        string real = RealPath(path);
        return Folders().Any(root => IsWithin(real, RealPath(root))) ? real : null;
    }

    // A server may read more as a step up than System.Uri does: "..%2f", "..\" or "..;", escaped once more or not.
    private static bool MayClimb(string path) => Uri.UnescapeDataString(Uri.UnescapeDataString(path)).Split('/', '\\', ';').Contains("..");

    private static bool IsWithin(string path, string root) => IsWithin(path, root, Path.DirectorySeparatorChar);

    private static bool IsWithin(string path, string root, char separator) =>
        (path + separator).StartsWith(root.TrimEnd(separator) + separator, StringComparison.Ordinal);

    /// <summary>A full path with every symbolic link in it followed.</summary>
    private static string RealPath(string path)
    {
        for (int followed = 0; followed < MostLinks; followed++)
        {
            if (FollowFirstLink(path) is not { } next)
                return path;
            path = next;
        }

        throw new IOException("The path has too many symbolic links.");
    }

    private static string? FollowFirstLink(string path)
    {
        string folder = Path.GetPathRoot(path)!;
        string[] names = path[folder.Length..].Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        for (int index = 0; index < names.Length; index++)
        {
            string next = Path.Join(folder, names[index]);
            if (new FileInfo(next).LinkTarget is { } target)
                return Path.GetFullPath(Path.Join([Path.Combine(folder, target), .. names[(index + 1)..]]));
            folder = next;
        }

        return null;
    }

    private IEnumerable<string> Folders()
    {
        foreach (string location in allowed.Where(location => !string.IsNullOrWhiteSpace(location)))
        {
            if (!location.Contains("://", StringComparison.Ordinal))
                yield return Path.GetFullPath(location);
            else if (Uri.TryCreate(location, UriKind.Absolute, out var address) && address.IsFile)
                yield return Path.GetFullPath(address.LocalPath);
        }
    }
}
