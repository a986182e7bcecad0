namespace Idem.Benchmarks.Harness;

/// <summary>The folder that keeps generated data and compiled programs between runs. Delete it after changing a generator.</summary>
internal sealed class Cache(string root)
{
    public string PathOf(string relative) => Path.GetFullPath(Path.Combine(root, relative));

    /// <summary>
    /// Makes a file or folder unless it is there. It is made under another name, so a run that is stopped leaves no half.
    /// </summary>
    public static string Ensure(string path, Action<string> make)
    {
        if (!Path.Exists(path))
        {
            Console.Error.WriteLine($"Making {path}");
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            string draft = $"{path}-draft";
            make(draft);
            Directory.Move(draft, path);
        }

        return path;
    }
}
