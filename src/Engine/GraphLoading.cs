using Idem.Engine.Formats;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Formats.Reading;
using Idem.Engine.Terms;
using Idem.Engine.Transactions;

namespace Idem;

/// <summary>
/// Reads RDF in any <see cref="RdfFormat"/>, gzipped or not. Blank node labels are local to each file.
/// Input that cannot be read throws an <see cref="IdemException"/>, usually a <see cref="SyntaxException"/>, and adds nothing.
/// </summary>
public static class GraphLoading
{
    /// <summary>
    /// Loads a file of RDF or rules (<c>.dlog</c>), or all such files under a folder, and returns when reasoning is done.
    /// </summary>
    public static Task<WriteResult> LoadAsync(
        this IKnowledgeGraph graph, string path, RdfLoadOptions? options = null, CancellationToken cancellationToken = default) =>
        graph.WriteAsync(transaction => transaction.LoadAsync(path, options, cancellationToken), cancellationToken);

    /// <summary>Loads the rest of a stream, which stays open, and returns when reasoning is done.</summary>
    public static Task<WriteResult> LoadAsync(
        this IKnowledgeGraph graph, Stream stream, RdfLoadOptions? options = null, CancellationToken cancellationToken = default) =>
        graph.WriteAsync(transaction => transaction.LoadAsync(stream, options, cancellationToken), cancellationToken);

    /// <summary>Loads RDF from a string, and returns when reasoning is done.</summary>
    public static Task<WriteResult> LoadTextAsync(
        this IKnowledgeGraph graph, string text, RdfLoadOptions? options = null, CancellationToken cancellationToken = default) =>
        graph.WriteAsync(transaction => transaction.LoadTextAsync(text, options, cancellationToken), cancellationToken);

    /// <summary>Adds a file of RDF or rules (<c>.dlog</c>), or all such files under a folder, to a transaction.</summary>
    public static Task LoadAsync(
        this GraphTransaction transaction, string path, RdfLoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return transaction.LoadAsync([path], options, cancellationToken);
    }

    /// <summary>Adds the rest of a stream, which stays open, to a transaction.</summary>
    public static Task LoadAsync(
        this GraphTransaction transaction, Stream stream, RdfLoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return transaction.LoadAsync(_ => [Source.Of(stream, options?.SourceName ?? "stream")], options, cancellationToken);
    }

    /// <summary>Adds RDF from a string to a transaction.</summary>
    public static Task LoadTextAsync(
        this GraphTransaction transaction, string text, RdfLoadOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        return transaction.LoadAsync(_ => [Source.OfText(text, options?.SourceName ?? "text")], options, cancellationToken);
    }

    /// <summary>Adds several files and folders as one load, with one total for its progress.</summary>
    internal static Task LoadAsync(
        this GraphTransaction transaction, IReadOnlyList<string> paths, RdfLoadOptions? options, CancellationToken cancellationToken) =>
        transaction.LoadAsync(warnings => [.. paths.SelectMany(path => Folders.Sources(path, warnings))], options, cancellationToken);

    private static Task LoadAsync(
        this GraphTransaction transaction,
        Func<List<string>, Source[]> findSources,
        RdfLoadOptions? options,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(transaction);
        options ??= new RdfLoadOptions();
        if (Problem(options, transaction.Write.Options.Limits) is { } problem)
            throw new ArgumentException(problem, nameof(options));

        transaction.Write.ThrowIfAbandoned();
        transaction.Progress = options.Progress ?? transaction.Progress;
        return OwnThread.Run(() => Run(transaction, findSources, options, cancellation));
    }

    private static void Run(
        GraphTransaction transaction, Func<List<string>, Source[]> findSources, RdfLoadOptions options, CancellationToken cancellation)
    {
        var write = transaction.Write;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, write.Cancellation);
        var load = new Load(write.Terms, write.Options, options, transaction.Add)
        {
            Progress = write.Progress,
            Cancellation = either.Token,
        };
        try
        {
            load.Read(findSources(load.Warnings));
        }
        catch (Exception exception)
        {
            // Half a load cannot be taken out again. Until a load is huge it holds everything back, and the transaction survives.
            if (load.HasDelivered)
                write.Abandon();
            if (exception is OperationCanceledException)
                cancellation.ThrowIfCancellationRequested();
            throw;
        }

        transaction.AddRules(load.Rules);
        write.Result.SkippedStatements += load.Skipped;
        write.Result.WarningList.AddRange(load.Warnings);
        load.Prefixes.ForEach(declared => write.Result.Prefixes.TryAdd(declared.Key, declared.Value));
    }

    private static string? Problem(RdfLoadOptions options, GraphLimits limits)
    {
        if (options.Format is { } format && !Enum.IsDefined(format))
            return $"{format} is not an RDF format.";
        if (options.BaseIri is { } iri && (!IriResolver.IsAbsolute(iri) || iri.AsSpan().ContainsAny(TermText.NotInIri)))
            return $"The base IRI '{Characters.Excerpt(iri)}' must be absolute, with spaces and the like percent-encoded.";
        return options.Graph is null ? null : QuadCheck.Fault(new Quad(Rdf.Type, Rdf.Type, Rdf.Type, options.Graph), limits);
    }
}
