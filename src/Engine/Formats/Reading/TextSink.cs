using System.Buffers;
using System.Text.Unicode;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// Checks and interns the terms of RDF/XML and JSON-LD, which arrive as strings that no lexer has seen.
/// In a lenient load a bad term gets a negative id, and each statement that holds it is skipped.
/// </summary>
/// <param name="document">What is being read.</param>
/// <param name="sink">Where terms and quads go.</param>
/// <param name="error">Makes an error at the place that the parser has reached.</param>
internal sealed class TextSink(Document document, QuadSink sink, Func<string, SyntaxException> error)
{
    private readonly Bytes _text = new();
    private readonly Bytes _suffix = new();
    private readonly List<SyntaxException> _faults = [];

    public int Intern(Iri iri) => sink.Terms.Intern(iri);

    public int Iri(string iri) => IriFault(iri) is { } fault ? Bad(fault)
        : Encode(_text.Clear().Append(TermKey.IriTag), iri) is { } unfit ? Bad(unfit)
        : sink.Terms.Intern(_text.Span);

    public int BlankNode(string label) =>
        Encode(_text.Clear(), label) is { } fault ? Bad(fault) : sink.Terms.Intern(sink.Keys.BlankNode(document, _text.Span));

    public int NewBlankNode() => sink.Terms.Intern(sink.Keys.NewBlankNode(document));

    public int String(string text) =>
        Encode(_text.Clear().Append(TermKey.StringTag), text) is { } fault ? Bad(fault) : sink.Terms.Intern(_text.Span);

    public int TypedLiteral(string text, string datatype) =>
        (IriFault(datatype) ?? Encode(_text.Clear(), text) ?? Encode(_suffix.Clear(), datatype)) is { } fault
            ? Bad(fault)
            : sink.Terms.Intern(sink.Keys.TypedLiteral(_text.Span, _suffix.Span));

    public int TaggedLiteral(string text, string language) =>
        (LanguageFault(language) ?? Encode(_text.Clear(), text) ?? Encode(_suffix.Clear(), language)) is { } fault
            ? Bad(fault)
            : sink.Terms.Intern(sink.Keys.TaggedLiteral(_text.Span, _suffix.Span));

    /// <summary>Fails the load, or in a lenient one returns an id that spoils its statements.</summary>
    public int Bad(string reason)
    {
        if (!document.Load.Options.Lenient)
            throw error(reason);

        // Finding a place can be slow, and is of no use once no more are reported.
        if (document.Skips.Count < Load.MaxReportedSkips && _faults.Count < 10 * Load.MaxReportedSkips)
            _faults.Add(error(reason));
        return -_faults.Count;
    }

    public void Add(int subject, int predicate, int @object, int graph)
    {
        if (Math.Min(Math.Min(subject, predicate), Math.Min(@object, graph)) is < 0 and var bad)
            document.Skips.Add(_faults[-bad - 1]);
        else
            sink.Add(subject, predicate, @object, graph);

        if (sink.Count >= QuadSink.ChunkQuads)
            document.Load.Collect(sink.Take());
    }

    /// <summary>Writes the cells of a list, and returns the first, or <c>rdf:nil</c>.</summary>
    public int List(List<int> items, int graph)
    {
        var (first, rest, list) = (Intern(Rdf.First), Intern(Rdf.Rest), Intern(Rdf.Nil));
        for (int index = items.Count - 1; index >= 0; index--)
        {
            int cell = NewBlankNode();
            Add(cell, first, items[index], graph);
            Add(cell, rest, list, graph);
            list = cell;
        }

        return list;
    }

    private static string? IriFault(string iri) =>
        iri.AsSpan().IndexOfAny(TermText.NotInIri) is >= 0 and var at
            ? $"The IRI <{Characters.Excerpt(iri)}> cannot hold {Characters.Describe(iri[at])}. Write it as %{(int)iri[at]:X2}."
            : IriResolver.IsAbsolute(iri) ? null : Characters.NoBaseFor(iri);

    private static string? LanguageFault(string tag) =>
        tag.Split('-') is var parts && parts[0].All(char.IsAsciiLetter)
            && parts.All(part => part.Length > 0 && part.All(char.IsAsciiLetterOrDigit))
            ? null
            : $"'{Characters.Excerpt(tag)}' is not a language tag.";

    /// <summary>Appends a text, or says why it cannot be a term.</summary>
    private string? Encode(Bytes target, string text)
    {
        if (text.Length > document.MaxTermLength)
            return Window.TooLong(document.MaxTermLength);

        var room = target.Room((int)Math.Min(3L * text.Length, document.MaxTermLength));
        var status = Utf8.FromUtf16(text, room, out _, out int written, replaceInvalidSequences: false);
        target.Length += written;
        return status == OperationStatus.InvalidData ? "Half of a surrogate pair is not Unicode text."
            : status != OperationStatus.Done || written > document.MaxTermLength ? Window.TooLong(document.MaxTermLength)
            : null;
    }
}
