using Idem.Engine.Facts;
using Idem.Engine.Formats.Input;
using Idem.Engine.Formats.Reading;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats;

/// <summary>Reads a document into quads that belong to no graph store, in the order written and with any repeats.</summary>
internal static class RdfDocument
{
    public static List<Quad> Parse(string text, RdfFormat? format = null, string? baseIri = null) =>
        ReadNow(Source.OfText(text, "text"), new RdfLoadOptions { Format = format, BaseIri = baseIri });

    public static List<Quad> ParseFile(string path, RdfLoadOptions? options = null) => ReadNow(Source.OfFile(path), options);

    /// <summary>Reads the rest of a stream, which may be async-only, and leaves it open.</summary>
    public static Task<List<Quad>> ParseAsync(
        Stream stream, RdfLoadOptions? options, GraphLimits? limits, CancellationToken cancellation) =>
        OwnThread.Run(() => Read(Source.Of(stream, options?.SourceName ?? "stream"), options, limits, cancellation));

    private static List<Quad> ReadNow(Source source, RdfLoadOptions? options) =>
        OwnThread.Run(() => Read(source, options, null, CancellationToken.None)).GetAwaiter().GetResult();

    /// <summary>Reads on the caller's thread, whose stack then bounds the nesting.</summary>
    public static List<Quad> Read(Source source, RdfLoadOptions? options, GraphLimits? limits, CancellationToken cancellation)
    {
        var terms = new TermDictionary();
        var quads = new List<Quad>();
        var settings = new KnowledgeGraphOptions { Threads = 1, Limits = limits ?? new GraphLimits() };
        new Load(terms, settings, (options ?? new RdfLoadOptions()) with { AllowsRules = false }, Decode) { Cancellation = cancellation }
            .Read([source]);
        return quads;

        void Decode(IReadOnlyList<ArraySegment<EncodedQuad>> chunks)
        {
            foreach (var ((subject, predicate, @object), graph) in chunks.SelectMany(chunk => chunk))
                quads.Add(new Quad(terms[subject], terms[predicate], terms[@object], graph == TermId.None ? null : terms[graph]));
            if (quads.Count > settings.Limits.MaxTriples)
                throw new LimitExceededException(
                    $"{source.Name} holds more than Limits.MaxTriples, which is {settings.Limits.MaxTriples}.");
        }
    }
}
