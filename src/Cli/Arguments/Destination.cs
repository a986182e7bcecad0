using System.CommandLine;
using Idem.Cli.Output;
using Idem.Engine.Formats.Writing;

namespace Idem.Cli.Arguments;

/// <summary>An option that names a file to write, or <c>-</c> for standard output.</summary>
internal sealed class Destination : Option<string?>
{
    public const string StandardOutput = "-";

    public Destination(string name, string description, params string[] aliases)
        : base(name, aliases)
    {
        HelpName = "FILE";
        Description = description;
    }

    /// <summary>Replaces a file only when all of its new content has been written.</summary>
    public static Task WriteAsync(string? path, Terminal terminal, Func<Stream, Task> write) =>
        path is null or StandardOutput ? write(terminal.Results) : AtomicFile.WriteAsync(path, write);

    /// <summary>Read this before loading, so that a mistake in the path does not cost the whole load.</summary>
    public string? Read(ParseResult given) => given.GetValue(this) switch
    {
        "" => throw new UsageException($"{Name} takes the name of a file."),
        { } path when Directory.Exists(path) => throw new IOException($"{path}: This is a folder, but {Name} takes a file."),
        { } path when !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) =>
            throw new IOException($"{path}: Its folder does not exist."),
        var path => path,
    };
}
