namespace Idem.Hosting.Tests.Fixtures;

/// <summary>A folder that is deleted afterwards.</summary>
internal sealed class Folder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("idem-").FullName;

    public string PathOf(string name) => Path.Combine(Root, name);

    /// <summary>Writes Turtle or rules, with the usual prefixes before them, and returns the path.</summary>
    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
        File.WriteAllText(PathOf(name), Server.Prefixes + text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
