using System.Buffers;
using System.Text;
using System.Xml;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Formats.Reading.RdfXml;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Writing;

/// <summary>RDF/XML, flat. It is the one syntax that cannot express every graph, and says so rather than change a term.</summary>
internal sealed class RdfXmlWriter(Namespaces namespaces) : StatementWriter
{
    // U+FFFE and U+FFFF start with the byte EF.
    private static readonly SearchValues<byte> Special =
        SearchValues.Create(
            [.. Enumerable.Range(0, 0x20).Where(code => code is not ('\t' or '\n')).Select(code => (byte)code), 0xEF, .. "&<>\""u8]);

    private readonly Dictionary<byte[], (byte[] Open, byte[] Close)>.AlternateLookup<ReadOnlySpan<byte>> _tags =
        new Dictionary<byte[], (byte[], byte[])>(Utf8Comparer.Instance).GetAlternateLookup<ReadOnlySpan<byte>>();

    private readonly Bytes _subject = new();

    public override void Start()
    {
        Output.Append("<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<rdf:RDF xmlns:rdf=\""u8).Append(Rdf.Namespace).Append((byte)'"');
        foreach (var (prefix, iri) in namespaces.Declared.Where(entry => IsUsable(entry.Prefix, entry.Iri)))
            AppendAttribute(Output.Append("\n    xmlns:"u8).Append(prefix), iri);
        Output.Append(">\n"u8);
    }

    public override void Finish() => Output.Append(Count > 0 ? "  </rdf:Description>\n"u8 : []).Append("</rdf:RDF>\n"u8);

    protected override void Append(
        ReadOnlySpan<byte> subject, ReadOnlySpan<byte> predicate, ReadOnlySpan<byte> @object, ReadOnlySpan<byte> graph)
    {
        if (Changes(_subject, subject))
        {
            Output.Append(Count > 0 ? "  </rdf:Description>\n"u8 : []).Append("  <rdf:Description"u8);
            AppendResource(" rdf:about"u8, subject).Append(">\n"u8);
        }

        if (!_tags.TryGetValue(predicate, out var tags))
            _tags[predicate] = tags = TagsOf(Encoding.UTF8.GetString(predicate[1..]));
        Output.Append(tags.Open);
        if (TermKey.KindOf(@object) != TermKind.Literal)
        {
            AppendResource(" rdf:resource"u8, @object).Append("/>\n"u8);
            return;
        }

        if (@object[0] != TermKey.StringTag)
        {
            Output.Append(@object[0] == TermKey.LanguageTag ? " xml:lang"u8 : " rdf:datatype"u8);
            AppendAttribute(Output, TermKey.SuffixOf(@object));
        }

        AppendEscaped(Output.Append((byte)'>'), TermKey.TextOf(@object)).Append(tags.Close);
    }

    private static bool IsUsable(ReadOnlySpan<byte> prefix, ReadOnlySpan<byte> iri) =>
        !prefix.IsEmpty && !prefix.SequenceEqual("rdf"u8) && !(prefix.Length >= 3 && Ascii.EqualsIgnoreCase(prefix[..3], "xml"u8))
        && !Ascii.Equals(iri, RdfXmlNames.Xml) && !Ascii.Equals(iri, RdfXmlNames.Xmlns);

    private static Bytes AppendAttribute(Bytes output, ReadOnlySpan<byte> value) =>
        AppendEscaped(output.Append("=\""u8), value).Append((byte)'"');

    private static Bytes AppendEscaped(Bytes output, ReadOnlySpan<byte> whole)
    {
        var text = whole;
        for (int at; (at = text.IndexOfAny(Special)) >= 0; text = text[(at + 1)..])
        {
            output.Append(text[..at]).Append(text[at..] switch
            {
                [(byte)'&', ..] => "&amp;"u8,
                [(byte)'<', ..] => "&lt;"u8,
                [(byte)'>', ..] => "&gt;"u8,
                [(byte)'"', ..] => "&quot;"u8,
                [(byte)'\r', ..] => "&#xD;"u8,
                [< 0x20, ..] or [0xEF, 0xBF, 0xBE or 0xBF, ..] =>
                    throw Inexpressible($"\"{Characters.Excerpt(whole)}\", which holds a character that XML forbids"),
                _ => text.Slice(at, 1),
            });
        }

        return output.Append(text);
    }

    private static IdemException Inexpressible(string what) =>
        new($"RDF/XML cannot express {what}. Choose another format, such as Turtle.");

    private Bytes AppendResource(ReadOnlySpan<byte> attribute, ReadOnlySpan<byte> key) => key[0] == TermKey.IriTag
        ? AppendAttribute(Output.Append(attribute), key[1..])
        : Output.Append(" rdf:nodeID=\""u8).AppendLabel(key[1..]).Append((byte)'"');

    /// <summary>The start of a property's element, left open for attributes, and its end tag.</summary>
    private (byte[] Open, byte[] Close) TagsOf(string predicate)
    {
        int split = predicate.Length;
        while (split > 0 && XmlConvert.IsNCNameChar(predicate[split - 1]))
            split--;
        while (split < predicate.Length && !XmlConvert.IsStartNCNameChar(predicate[split]))
            split++;

        var (space, local) = (predicate[..split], predicate[split..]);
        if (local.Length == 0 || space == RdfXmlNames.Xmlns
            || (space == Rdf.Namespace && (local == "li" || !RdfXmlNames.CanBeProperty(local))))
            throw Inexpressible($"the property <{Characters.Excerpt(predicate, 200)}>, which cannot be the name of an element");

        byte[] iri = Encoding.UTF8.GetBytes(space);
        byte[]? prefix = space == Rdf.Namespace ? [.. "rdf"u8]
            : namespaces.PrefixOf(iri) is { } found && IsUsable(found, iri) ? found
            : null;
        byte[] name = [.. prefix is null ? [] : (byte[])[.. prefix, (byte)':'], .. Encoding.UTF8.GetBytes(local)];
        var open = new Bytes().Append("    <"u8).Append(name);
        if (prefix is null)
            AppendAttribute(open.Append(" xmlns"u8), iri);
        return (open.Span.ToArray(), [.. "</"u8, .. name, .. ">\n"u8]);
    }
}
