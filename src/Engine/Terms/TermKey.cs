using System.Buffers;
using System.IO.Hashing;
using System.Text;

namespace Idem.Engine.Terms;

internal enum TermKind : byte
{
    /// <summary>An id that no term has.</summary>
    None,
    Iri,
    BlankNode,
    Literal,
}

/// <summary>The bytes that stand for a term in the dictionary. They exist only in memory.</summary>
/// <remarks>
/// <code>
/// IRI          &lt; text
/// blank node   _ label
/// string       " text
/// tagged       @ text FF tag
/// common type  n text           n is the datatype's place in Common
/// other type   ^ text FF datatype
/// </code>
/// Text is UTF-8, in which the byte FF never occurs.
/// </remarks>
internal static class TermKey
{
    public const byte IriTag = (byte)'<';
    public const byte BlankNodeTag = (byte)'_';
    public const byte StringTag = (byte)'"';
    public const byte LanguageTag = (byte)'@';
    public const byte DatatypeTag = (byte)'^';
    public const byte Separator = 0xFF;

    private static readonly Iri[] Common =
        [Xsd.Integer, Xsd.Decimal, Xsd.Double, Xsd.Boolean, Xsd.DateTime, Xsd.Date, Xsd.Int, Xsd.Long, Xsd.Float, Xsd.NonNegativeInteger];

    private static readonly byte[][] CommonNames = [.. Common.Select(iri => Encoding.UTF8.GetBytes(iri.Value))];
    private static readonly UTF8Encoding Strict = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    // Random, so that no input can be built to collide.
    private static readonly long Seed = Random.Shared.NextInt64();

    public static TermKind KindOf(ReadOnlySpan<byte> key) =>
        key[0] switch { IriTag => TermKind.Iri, BlankNodeTag => TermKind.BlankNode, _ => TermKind.Literal };

    /// <summary>
    /// The first byte of a literal of this datatype. Only after <see cref="DatatypeTag"/> does the key spell the datatype out.
    /// </summary>
    public static byte TagOf(ReadOnlySpan<byte> datatype)
    {
        for (byte tag = 0; tag < CommonNames.Length; tag++)
        {
            if (datatype.SequenceEqual(CommonNames[tag]))
                return tag;
        }

        return datatype.SequenceEqual("http://www.w3.org/2001/XMLSchema#string"u8) ? StringTag : DatatypeTag;
    }

    /// <summary>The datatype of a literal of a common type, or null for any other key.</summary>
    public static Iri? CommonDatatypeOf(ReadOnlySpan<byte> key) => key[0] < Common.Length ? Common[key[0]] : null;

    /// <summary>Appends the key of a term.</summary>
    /// <exception cref="EncoderFallbackException">The term holds half a surrogate pair.</exception>
    public static void Write(Term term, IBufferWriter<byte> key)
    {
        var (tag, suffix) = term switch
        {
            Literal { Language: { } language } => (LanguageTag, language),
            Literal literal when literal.Datatype == Xsd.String => (StringTag, null),
            Literal literal =>
                Array.IndexOf(Common, literal.Datatype) is >= 0 and var at ? ((byte)at, null) : (DatatypeTag, literal.Datatype.Value),
            Iri => (IriTag, null),
            _ => (BlankNodeTag, (string?)null),
        };
        Append(tag, term.Value);
        if (suffix is not null)
            Append(Separator, suffix);

        void Append(byte first, string text)
        {
            var span = key.GetSpan(1 + Strict.GetMaxByteCount(text.Length));
            span[0] = first;
            key.Advance(1 + Strict.GetBytes(text, span[1..]));
        }
    }

    public static Term Decode(ReadOnlySpan<byte> key)
    {
        var text = TextOf(key);
        string value = Encoding.UTF8.GetString(text);
        return key[0] switch
        {
            IriTag => new Iri(value),
            BlankNodeTag => new BlankNode(value),
            StringTag => new Literal(value),
            LanguageTag => new Literal(value, Encoding.UTF8.GetString(key[(text.Length + 2)..])),
            DatatypeTag => new Literal(value, new Iri(Encoding.UTF8.GetString(key[(text.Length + 2)..]))),
            var common => new Literal(value, Common[common]),
        };
    }

    /// <summary>The UTF-8 of <see cref="Term.Value"/>.</summary>
    public static ReadOnlySpan<byte> TextOf(ReadOnlySpan<byte> key) =>
        key[0] is LanguageTag or DatatypeTag ? key[1..key.LastIndexOf(Separator)] : key[1..];

    /// <summary>The language tag, or else the datatype, of a literal that is no plain string.</summary>
    public static ReadOnlySpan<byte> SuffixOf(ReadOnlySpan<byte> key) =>
        key[0] is LanguageTag or DatatypeTag ? key[(key.LastIndexOf(Separator) + 1)..] : CommonNames[key[0]];

    public static ulong Hash(ReadOnlySpan<byte> key)
    {
        if (key[0] != LanguageTag)
            return XxHash3.HashToUInt64(key, Seed);

        int end = key.LastIndexOf(Separator);
        long seed = Seed;
        foreach (byte letter in key[end..])
            seed = (seed * 31) + (letter | 0x20);
        return XxHash3.HashToUInt64(key[..end], seed);
    }

    /// <summary>Whether two keys are one term. Language tags compare without case.</summary>
    public static bool Same(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        if (left.SequenceEqual(right))
            return true;
        if (left[0] != LanguageTag || left.Length != right.Length)
            return false;

        int tag = left.LastIndexOf(Separator) + 1;
        return left[..tag].SequenceEqual(right[..tag]) && Ascii.EqualsIgnoreCase(left[tag..], right[tag..]);
    }
}
