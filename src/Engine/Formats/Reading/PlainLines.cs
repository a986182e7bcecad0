using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text.Unicode;
using Idem.Engine.Formats.Lexing;
using Idem.Engine.Terms;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// The fast path of N-Triples and N-Quads: lines with single spaces and no escapes, which nearly all are. It accepts only
/// what the lexer would, and never complains. The bytes of an IRI or a string from its opening mark are already its
/// <see cref="TermKey"/>, so a term is looked up where it lies, and checked only if the batch does not have it.
/// </summary>
/// <remarks>A load is over before tiered compilation would have warmed this up, so it is optimised at once.</remarks>
internal sealed class PlainLines(Document document, QuadSink sink, bool allowsGraphs)
{
    private static readonly SearchValues<byte> Letters = SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    private readonly TermBatch _batch = sink.Batch;
    private readonly int _defaultGraph = document.Load.DefaultGraph;
    private readonly int _maxTermLength = document.MaxTermLength;

    /// <summary>Reads from the start of a line, and returns the start of the first line that is not plain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(Block block, int start)
    {
        var text = block.Text[start..];
        while (text is [not (byte)'"', ..])
        {
            var line = text;
            int subject = Take(ref line);
            int predicate = subject != 0 && line is [(byte)'<', ..] ? Take(ref line) : 0;
            int @object = predicate != 0 ? Take(ref line) : 0;
            int graph = allowsGraphs && line is [(byte)'<' or (byte)'_', ..] ? Take(ref line) : _defaultGraph;
            int ending = line is [(byte)'.', (byte)'\n', ..] ? 2 : line is [(byte)'.', (byte)'\r', (byte)'\n', ..] ? 3 : 0;
            if (@object == 0 || ending == 0)
                break;

            sink.Add(subject, predicate, @object, graph);
            text = line[ending..];
            block.Lines++;
        }

        return block.Length - text.Length;
    }

    /// <summary>Takes a term and the space after it, and returns its ticket; or takes nothing and returns 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Take(ref ReadOnlySpan<byte> line)
    {
        var text = line;
        int ticket = 0;
        int length = 0;
        if (text is [(byte)'<', ..] && IndexOf(text, (byte)'>') is > 0 and var close)
        {
            length = close + 1;
            ticket = _batch.Find(text[..close]) is not 0 and var known ? known : IsPlainIri(text[1..close]) ? _batch.Add(text[..close]) : 0;
        }
        else if (text is [(byte)'"', ..] && IndexOf(text[1..], (byte)'"') is >= 0 and var content && IsPlainString(text.Slice(1, content)))
        {
            length = content + 2;
            ticket = text[length..] is [(byte)'@' or (byte)'^', ..] ? Suffixed(text.Slice(1, content), text[length..], ref length)
                : _batch.Ticket(text[..(content + 1)]);
        }
        else if (text is [(byte)'_', (byte)':', not (byte)'-', ..])
        {
            ticket = BlankNode(text, out length);
        }

        if (ticket != 0)
            line = text[(IsSpaceAt(text, length) ? length + 1 : length)..];
        return ticket;
    }

    /// <summary>Terms are short, so the call and the set-up of the library's search would cost more than the search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(ReadOnlySpan<byte> text, byte mark)
    {
        int at = 0;
        for (; Vector256.IsHardwareAccelerated && at + Vector256<byte>.Count <= text.Length; at += Vector256<byte>.Count)
        {
            if (Vector256.Equals(Vector256.Create(text[at..]), Vector256.Create(mark)).ExtractMostSignificantBits() is not 0 and var found)
                return at + BitOperations.TrailingZeroCount(found);
        }

        return text[at..].IndexOf(mark) is >= 0 and var rest ? at + rest : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSpaceAt(ReadOnlySpan<byte> text, int at) => (uint)at < (uint)text.Length && text[at] is (byte)' ' or (byte)'\t';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainIri(ReadOnlySpan<byte> iri) => iri.Length <= _maxTermLength
        && (iri.StartsWith("http:"u8) || IriResolver.IsAbsolute(iri))
        && (!iri.ContainsAnyExcept(Characters.PlainInIri) || (!iri.ContainsAny(Characters.NotInIri) && Utf8.IsValid(iri)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPlainString(ReadOnlySpan<byte> text) =>
        text.Length <= _maxTermLength && !text.ContainsAny((byte)'\\', (byte)'\n', (byte)'\r') && Utf8.IsValid(text);

    private int BlankNode(ReadOnlySpan<byte> text, out int length)
    {
        length = 2 + text[2..].IndexOfAnyExcept(Characters.PlainInName);
        return length > 2 && length <= _maxTermLength && IsSpaceAt(text, length)
            ? _batch.Ticket(sink.Keys.BlankNode(document, text[2..length]))
            : 0;
    }

    /// <summary>A literal with a datatype, or with a language tag of letters and dashes.</summary>
    private int Suffixed(ReadOnlySpan<byte> value, ReadOnlySpan<byte> suffix, ref int length)
    {
        if (suffix.StartsWith("^^<"u8) && suffix.IndexOf((byte)'>') is > 0 and var close && IsPlainIri(suffix[3..close]))
        {
            length += close + 1;
            return _batch.Ticket(sink.Keys.TypedLiteral(value, suffix[3..close]));
        }

        for (int end = 1; suffix[0] == '@' && suffix[end..].IndexOfAnyExcept(Letters) is > 0 and var letters; end++)
        {
            if (suffix[end += letters] == '-')
                continue;

            length += end;
            return IsSpaceAt(suffix, end) && end <= _maxTermLength ? _batch.Ticket(sink.Keys.TaggedLiteral(value, suffix[1..end])) : 0;
        }

        return 0;
    }
}
