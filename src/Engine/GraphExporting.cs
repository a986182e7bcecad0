using Idem.Engine.Equality;
using Idem.Engine.Evaluation;
using Idem.Engine.Facts;
using Idem.Engine.Formats;
using Idem.Engine.Formats.Writing;
using Idem.Engine.Terms;

namespace Idem;

/// <summary>
/// Writes one snapshot as RDF in UTF-8, without holding it in memory. Every format gets the default graph in the chosen view.
/// N-Quads, TriG and JSON-LD also get the named graphs, in the views <see cref="GraphView.All"/> and <see cref="GraphView.Explicit"/>.
/// </summary>
public static class GraphExporting
{
    /// <summary>Writes to a stream, which stays open, and returns how many statements that took.</summary>
    /// <exception cref="IdemException">The format is RDF/XML, and cannot express one of the terms.</exception>
    public static Task<long> ExportAsync(
        this IGraphSource source, Stream stream, RdfExportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(stream);
        return Write(source.Snapshot().Closure, stream, options ?? new RdfExportOptions(), cancellationToken);
    }

    /// <summary>
    /// Writes a file, gzipped if its name ends in <c>.gz</c>, and returns how many statements that took.
    /// An existing file is replaced only once the new one is complete.
    /// </summary>
    /// <exception cref="IdemException">The file cannot be written, or no format is given and its extension names none.</exception>
    public static async Task<long> ExportAsync(
        this IGraphSource source, string path, RdfExportOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentException.ThrowIfNullOrEmpty(path);
        var closure = source.Snapshot().Closure;
        var format = options?.Format ?? RdfFormats.FromExtension(path)
            ?? throw new IdemException(
                $"{path}: The extension names no format. Use .ttl, .nt, .nq, .trig, .rdf or .jsonld, or give the format.");
        options = (options ?? new RdfExportOptions()) with { Format = format };
        long count = 0;
        await Task.Run(() => AtomicFile.WriteAsync(path, WriteFile), cancellationToken).ConfigureAwait(false);
        return count;

        async Task WriteFile(Stream file) => count = await Write(closure, file, options, cancellationToken).ConfigureAwait(false);
    }

    private static Task<long> Write(Closure closure, Stream stream, RdfExportOptions options, CancellationToken cancellation)
    {
        if (!Enum.IsDefined(options.View))
            throw new ArgumentException($"{options.View} is not a view.", nameof(options));

        var format = options.Format ?? RdfFormat.Turtle;
        var quads = Statements(closure, options.View, RdfFormats.HasNamedGraphs(format), cancellation);
        return RdfWriter.WriteAsync(quads, closure.Terms, stream, format, options.Prefixes, cancellation);
    }

    private static IEnumerable<EncodedQuad> Statements(
        Closure closure, GraphView view, bool withNamedGraphs, CancellationToken cancellation)
    {
        if (withNamedGraphs && view == GraphView.Explicit)
            return closure.AssertedQuads();

        var triples = ViewTriples.Of(closure, view, cancellation).Select(fact => new EncodedQuad(fact, TermId.None));
        return withNamedGraphs && view == GraphView.All ? triples.Concat(closure.NamedGraphs.Scan(default, 0)) : triples;
    }
}
