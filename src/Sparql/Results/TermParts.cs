using System.Buffers;
using Idem.Engine.Terms;

namespace Idem.Sparql.Results;

/// <summary>The parts of a term, as slices of its <see cref="TermKey"/>. An empty key is an unbound variable.</summary>
internal readonly ref struct TermParts(ReadOnlySpan<byte> key)
{
    private static readonly SearchValues<byte> Digits = SearchValues.Create("0123456789"u8);

    public ReadOnlySpan<byte> Key { get; } = key;

    public TermKind Kind { get; } = key.IsEmpty ? TermKind.None : TermKey.KindOf(key);

    public ReadOnlySpan<byte> Text { get; } = key.IsEmpty ? [] : TermKey.TextOf(key);

    /// <summary>Empty unless this is a literal with a language tag.</summary>
    public ReadOnlySpan<byte> Language => Key[0] == TermKey.LanguageTag ? TermKey.SuffixOf(Key) : [];

    /// <summary>Empty for a resource, and for a string with or without a language tag.</summary>
    public ReadOnlySpan<byte> Datatype =>
        Kind == TermKind.Literal && Key[0] is not (TermKey.StringTag or TermKey.LanguageTag) ? TermKey.SuffixOf(Key) : [];

    /// <summary>Whether Turtle reads the bare text as this very literal.</summary>
    public bool IsBareInTurtle => TermKey.CommonDatatypeOf(Key) is { } type && (
        type == Xsd.Boolean ? Text.SequenceEqual("true"u8) || Text.SequenceEqual("false"u8) : type == NumberTypeOf(Text));

    /// <summary>The datatype that Turtle gives a bare number, or null if the text is none.</summary>
    public static Iri? NumberTypeOf(ReadOnlySpan<byte> text)
    {
        text = Unsigned(text);
        int exponent = text.IndexOfAny("eE"u8);
        var mantissa = exponent < 0 ? text : text[..exponent];
        int dot = mantissa.IndexOf((byte)'.');
        bool isNumber = (dot < 0 ? IsDigits(mantissa) : (dot == 0 || IsDigits(mantissa[..dot])) && IsDigits(mantissa[(dot + 1)..]))
            && (exponent < 0 || IsDigits(Unsigned(text[(exponent + 1)..])));
        return !isNumber ? null : exponent >= 0 ? Xsd.Double : dot >= 0 ? Xsd.Decimal : Xsd.Integer;

        static ReadOnlySpan<byte> Unsigned(ReadOnlySpan<byte> text) => text is [(byte)'+' or (byte)'-', .. var rest] ? rest : text;

        static bool IsDigits(ReadOnlySpan<byte> text) => !text.IsEmpty && !text.ContainsAnyExcept(Digits);
    }
}
