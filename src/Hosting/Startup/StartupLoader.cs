using System.Diagnostics;
using System.Security.Cryptography;
using Idem.Engine.Formats.Input;
using Idem.Engine.Journal;
using Microsoft.Extensions.Logging;

namespace Idem.Hosting.Startup;

/// <summary>What <see cref="KnowledgeGraphBuilder.LoadOnStart"/> asked for.</summary>
internal sealed class StartupInputs : List<(string Path, RdfLoadOptions? Options)>;

/// <summary>
/// Loads the inputs of a start in one transaction. A store notes each file in that same transaction,
/// so a file is loaded exactly once, even if the process dies or several instances start together.
/// </summary>
internal sealed partial class StartupLoader(StartupInputs inputs, string contentRoot, ILogger logger)
{
    public async Task<WriteResult?> LoadAsync(KnowledgeGraph graph, CancellationToken cancellation)
    {
        if (inputs.Count == 0)
            return null;

        long began = Stopwatch.GetTimestamp();
        var result = await graph.WriteAsync(LoadAllAsync, cancellation).ConfigureAwait(false);
        double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        LogLoaded(result.Added, result.RulesAdded, seconds);
        return result;

        async Task LoadAllAsync(GraphTransaction transaction)
        {
            foreach (var alike in inputs.GroupBy(input => input.Options, input => Locate(input.Path)))
            {
                var paths = transaction.Write.Log is null ? [.. alike] : NewFiles(alike, alike.Key?.Graph, graph.Seeds, transaction);
                await transaction.LoadAsync(paths, alike.Key, cancellation).ConfigureAwait(false);
            }
        }
    }

    // A pipe has no length, and can be read only once.
    private static string? DigestOf(Source file)
    {
        if (file.Length is null)
            return null;

        using var bytes = file.Open();
        return Convert.ToHexStringLower(SHA256.HashData(bytes));
    }

    // A path is kept as it was given where that works, since errors repeat it.
    private string Locate(string path) =>
        Path.GetFullPath(path, contentRoot) is var rooted && rooted != Path.GetFullPath(path) && Path.Exists(rooted) ? rooted : path;

    /// <summary>Notes the files in the journal, and returns those that it knew neither by name nor by content.</summary>
    private List<string> NewFiles(IEnumerable<string> paths, Term? target, IReadOnlyList<Seed> seeds, GraphTransaction transaction)
    {
        var write = transaction.Write;
        var byName = seeds.ToLookup(seed => seed.Name, seed => seed.Digest);
        var digests = seeds.Select(seed => seed.Digest).Where(digest => digest != "").ToHashSet();
        string suffix = target is null ? "" : $" {target}";
        List<string> files = [];
        foreach (var file in paths.SelectMany(path => Folders.Sources(path, write.Result.WarningList)))
        {
            write.Cancellation.ThrowIfCancellationRequested();
            string name = Path.GetRelativePath(contentRoot, Path.GetFullPath(file.Name)).Replace(Path.DirectorySeparatorChar, '/') + suffix;
            string digest = DigestOf(file) is { } hash ? hash + suffix : "";
            if (!byName.Contains(name))
            {
                write.Log!.Record(new Seed(name, digest));
                if (!digests.Contains(digest))
                    files.Add(file.Name);
            }
            else if (!byName[name].Contains(digest))
            {
                LogChanged(file.Name);
            }
        }

        return files;
    }

    [LoggerMessage(20, LogLevel.Information, "Loaded {Triples} triples and {Rules} rules at start-up, and reasoned, in {Seconds:0.000} s.")]
    private partial void LogLoaded(long triples, int rules, double seconds);

    [LoggerMessage(21, LogLevel.Warning,
        "{File} has changed or gone since the store took it in. It is not loaded again, as that would undo deletions. "
        + "Put new data in a new file, or load this one with LoadAsync.")]
    private partial void LogChanged(string file);
}
