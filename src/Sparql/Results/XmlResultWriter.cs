using System.Buffers;
using System.Globalization;
using System.Text;
using Idem.Engine.Terms;

namespace Idem.Sparql.Results;

/// <summary>SPARQL Query Results XML, with a line for each row.</summary>
internal sealed class XmlResultWriter(string[] variables) : ResultWriter(variables)
{
    // C2 starts the C1 controls, and EF the two characters at the end of the basic plane that XML lacks.
    private static readonly SearchValues<byte> Special =
        SearchValues.Create([.. Enumerable.Range(0, 0x20).Select(code => (byte)code), .. "<>&\""u8, 0x7F, 0xC2, 0xEF]);

    private readonly byte[][] _openings = Array.ConvertAll(variables, name => Encoding.UTF8.GetBytes($"<binding name=\"{name}\"><"));

    private static ReadOnlySpan<byte> Start =>
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n"u8;

    protected override void WriteBoolean(bool answer) =>
        Output.Append(Start).Append("<head/>\n<boolean>"u8).Append(answer ? "true"u8 : "false"u8).Append("</boolean>\n</sparql>\n"u8);

    protected override void WriteHead() => Output
        .Append(Start)
        .Append("<head>"u8)
        .Append(string.Concat(Variables.Select(name => $"<variable name=\"{name}\"/>")))
        .Append("</head>\n<results>\n"u8);

    protected override void WriteRow(ResultRow row, bool isFirst)
    {
        Output.Append("<result>"u8);
        for (int column = 0; column < _openings.Length; column++)
        {
            var term = row[column];
            if (term.Kind == TermKind.None)
                continue;

            var element = term.Kind switch { TermKind.Iri => "uri"u8, TermKind.BlankNode => "bnode"u8, _ => "literal"u8 };
            Output.Append(_openings[column]).Append(element);
            if (term.Language is { IsEmpty: false } language)
                WriteText(" xml:lang=\""u8, language, "\""u8);
            else if (term.Datatype is { IsEmpty: false } datatype)
                WriteText(" datatype=\""u8, datatype, "\""u8);
            WriteText(">"u8, term.Text, "</"u8);
            Output.Append(element).Append("></binding>"u8);
        }

        Output.Append("</result>\n"u8);
    }

    protected override void WriteEnd() => Output.Append("</results>\n</sparql>\n"u8);

    private void WriteText(ReadOnlySpan<byte> before, ReadOnlySpan<byte> text, ReadOnlySpan<byte> after)
    {
        Output.Append(before);
        for (int at; (at = text.IndexOfAny(Special)) >= 0;)
        {
            Rune.DecodeFromUtf8(text[at..], out var character, out int length);
            Escape(Output.Append(text[..at]), character);
            text = text[(at + length)..];
        }

        Output.Append(text).Append(after);
    }

    private static void Escape(Bytes output, Rune character) => _ = character.Value switch
    {
        '<' => output.Append("&lt;"u8),
        '>' => output.Append("&gt;"u8),
        '&' => output.Append("&amp;"u8),
        '"' => output.Append("&quot;"u8),
        '\t' or '\n' or '\r' or (>= 0x7F and <= 0x9F) =>
            output.Append(string.Create(CultureInfo.InvariantCulture, $"&#{character.Value};")),
        < ' ' or 0xFFFE or 0xFFFF => throw new IdemException(
            $"A result holds the character U+{character.Value:X4}, which XML cannot express. Ask for JSON or TSV instead."),
        _ => output.Append(character),
    };
}
