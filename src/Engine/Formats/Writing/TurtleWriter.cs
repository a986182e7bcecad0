using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Writing;

/// <summary>Turtle and TriG. Neighbouring statements share their graph, subject and predicate.</summary>
internal sealed class TurtleWriter(Namespaces namespaces, bool withGraphs) : StatementWriter
{
    private readonly Bytes _graph = new();
    private readonly Bytes _subject = new();
    private readonly Bytes _predicate = new();

    private ReadOnlySpan<byte> Indent => _graph.Length == 0 ? [] : "    "u8;

    public override void Start()
    {
        foreach (var (prefix, iri) in namespaces.Declared)
            Output.Append("@prefix "u8).Append(prefix).Append(": "u8).AppendIri(iri).Append(" .\n"u8);
        Output.Append((byte)'\n');
    }

    public override void Finish()
    {
        EndSubject();
        if (_graph.Length > 0)
            Output.Append("}\n"u8);
    }

    protected override void Append(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        if (withGraphs && !graph.SequenceEqual(_graph.Span))
            StartGraph(graph);

        if (!subject.SequenceEqual(_subject.Span))
        {
            EndSubject();
            _subject.Append(subject);
            _predicate.Clear().Append(predicate);
            Output.Append(Indent);
            AppendTerm(subject).Append((byte)' ');
            AppendPredicate(predicate);
        }
        else if (Changes(_predicate, predicate))
        {
            Output.Append(" ;\n    "u8).Append(Indent);
            AppendPredicate(predicate);
        }
        else
        {
            Output.Append(",\n        "u8).Append(Indent);
        }

        AppendTerm(@object);
    }

    /// <summary>Whether the lexical form, standing bare, reads back as the same literal.</summary>
    private static bool IsBare(ReadOnlySpan<byte> text, ReadOnlySpan<byte> datatype)
    {
        if (datatype.SequenceEqual("http://www.w3.org/2001/XMLSchema#boolean"u8))
            return text.SequenceEqual("true"u8) || text.SequenceEqual("false"u8);

        var unsigned = text.StartsWith((byte)'-') ? text[1..] : text;
        return datatype.SequenceEqual("http://www.w3.org/2001/XMLSchema#integer"u8)
            ? IsDigits(unsigned)
            : datatype.SequenceEqual("http://www.w3.org/2001/XMLSchema#decimal"u8)
                && unsigned.IndexOf((byte)'.') is > 0 and var dot && IsDigits(unsigned[..dot]) && IsDigits(unsigned[(dot + 1)..]);

        static bool IsDigits(ReadOnlySpan<byte> text) => !text.IsEmpty && !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');
    }

    private void StartGraph(ReadOnlySpan<byte> graph)
    {
        Finish();
        _graph.Clear().Append(graph);
        if (!graph.IsEmpty)
            AppendTerm(graph).Append(" {\n"u8);
    }

    private void EndSubject()
    {
        if (_subject.Length > 0)
            Output.Append(" .\n"u8);
        _subject.Clear();
    }

    private void AppendPredicate(ReadOnlySpan<byte> key) =>
        (key.SequenceEqual(TypeKey) ? Output.Append((byte)'a') : AppendTerm(key)).Append((byte)' ');

    private Bytes AppendTerm(ReadOnlySpan<byte> key)
    {
        if (key[0] == TermKey.IriTag)
            return AppendIri(key[1..]);
        if (key[0] is TermKey.BlankNodeTag or TermKey.StringTag or TermKey.LanguageTag)
            return Output.AppendTerm(key);

        var text = TermKey.TextOf(key);
        if (IsBare(text, TermKey.SuffixOf(key)))
            return Output.Append(text);

        Output.AppendQuoted(text).Append("^^"u8);
        return AppendIri(TermKey.SuffixOf(key));
    }

    private Bytes AppendIri(ReadOnlySpan<byte> iri)
    {
        int local = iri.LastIndexOfAnyExcept(Characters.PlainInName) + 1;
        return !iri[local..].StartsWith((byte)'-') && namespaces.PrefixOf(iri[..local]) is { } prefix
            ? Output.Append(prefix).Append((byte)':').Append(iri[local..])
            : Output.AppendIri(iri);
    }
}
