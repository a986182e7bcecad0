using System.Buffers;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Writing;

/// <summary>Writes terms as N-Triples does, from their keys.</summary>
internal static class TermSyntax
{
    // DEL and the C1 controls are legal, but a terminal acts on them. C1 controls start with the byte C2.
    private static readonly SearchValues<byte> SpecialInString = SearchValues.Create([.. Controls(), 0x7F, 0xC2, .. "\"\\"u8]);
    private static readonly SearchValues<byte> SpecialInIri = SearchValues.Create([.. Controls(), 0x7F, 0xC2, .. " <>\"{}|^`\\"u8]);

    private static readonly SearchValues<byte> PlainInLabel =
        SearchValues.Create("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"u8);

    private static ReadOnlySpan<byte> HexDigits => "0123456789ABCDEF"u8;

    public static Bytes AppendTerm(this Bytes output, ReadOnlySpan<byte> key) => key[0] switch
    {
        TermKey.IriTag => output.AppendIri(key[1..]),
        TermKey.BlankNodeTag => output.Append("_:"u8).AppendLabel(key[1..]),
        TermKey.StringTag => output.AppendQuoted(key[1..]),
        TermKey.LanguageTag => output.AppendQuoted(TermKey.TextOf(key)).Append((byte)'@').Append(TermKey.SuffixOf(key)),
        _ => output.AppendQuoted(TermKey.TextOf(key)).Append("^^"u8).AppendIri(TermKey.SuffixOf(key)),
    };

    public static Bytes AppendIri(this Bytes output, ReadOnlySpan<byte> iri) =>
        output.Append((byte)'<').AppendEscaped(iri, SpecialInIri, shortForms: false).Append((byte)'>');

    /// <summary>A string of Turtle, which is one of JSON too.</summary>
    public static Bytes AppendQuoted(this Bytes output, ReadOnlySpan<byte> text) =>
        output.Append((byte)'"').AppendEscaped(text, SpecialInString, shortForms: true).Append((byte)'"');

    /// <summary>
    /// A label that every syntax allows. Any other is written in hex after an underscore, which no label kept as it is starts with.
    /// </summary>
    public static Bytes AppendLabel(this Bytes output, ReadOnlySpan<byte> label)
    {
        if (!label.IsEmpty && Characters.IsLetter(label[0]) && !label.ContainsAnyExcept(PlainInLabel))
            return output.Append(label);

        output.Append((byte)'_');
        foreach (byte unit in label)
            output.AppendHex(unit);
        return output;
    }

    private static Bytes AppendEscaped(this Bytes output, ReadOnlySpan<byte> text, SearchValues<byte> special, bool shortForms)
    {
        for (int at; (at = text.IndexOfAny(special)) >= 0; text = text[(at + 1)..])
        {
            output.Append(text[..at]);
            if (shortForms && "\"\\\n\r\t"u8.IndexOf(text[at]) is >= 0 and var form)
                output.Append((byte)'\\').Append("\"\\nrt"u8[form]);
            else if (text[at] != 0xC2)
                output.Append("\\u00"u8).AppendHex(text[at]);
            else if (text[at + 1] < 0xA0)
                output.Append("\\u00"u8).AppendHex(text[++at]);
            else
                output.Append(text[at]);
        }

        return output.Append(text);
    }

    private static Bytes AppendHex(this Bytes output, byte unit) => output.Append(HexDigits[unit >> 4]).Append(HexDigits[unit & 0xF]);

    private static IEnumerable<byte> Controls() => Enumerable.Range(0, 0x20).Select(code => (byte)code);
}
