using System.Buffers;
using Idem.Engine.Facts;
using Idem.Engine.Formats.Writing;
using Idem.Engine.Terms;
using Prefixes = System.Collections.Generic.IEnumerable<System.Collections.Generic.KeyValuePair<string, string>>;

namespace Idem.Engine.Formats;

/// <summary>
/// Writes statements as they come, in UTF-8, and returns how many there were. The stream stays open.
/// A format without named graphs writes a quad's triple. The statements must be legal RDF.
/// </summary>
internal static class RdfWriter
{
    private const int FlushBytes = 1 << 16;

    public static long Write(IEnumerable<Quad> quads, Stream stream, RdfFormat format, Prefixes? prefixes = null)
    {
        var writer = StatementWriter.For(format, prefixes);
        foreach (var piece in Pieces(quads, writer, QuadEncoder(writer)))
            stream.Write(piece.Span);
        stream.Flush();
        return writer.Count;
    }

    /// <summary>Never calls a synchronous method of the stream.</summary>
    public static Task<long> WriteAsync(
        IEnumerable<Quad> quads, Stream stream, RdfFormat format, Prefixes? prefixes = null, CancellationToken cancellation = default)
    {
        var writer = StatementWriter.For(format, prefixes);
        return CopyAsync(Pieces(quads, writer, QuadEncoder(writer)), writer, stream, cancellation);
    }

    /// <summary>Writes straight from the dictionary, with no object for a term.</summary>
    public static Task<long> WriteAsync(
        IEnumerable<EncodedQuad> quads,
        TermDictionary terms,
        Stream stream,
        RdfFormat format,
        Prefixes? prefixes,
        CancellationToken cancellation)
    {
        var writer = StatementWriter.For(format, prefixes);
        return CopyAsync(Pieces(quads, writer, Write), writer, stream, cancellation);

        void Write(EncodedQuad quad) => writer.Write(
            terms.KeyOf(quad.Fact.Subject),
            terms.KeyOf(quad.Fact.Predicate),
            terms.KeyOf(quad.Fact.Object),
            quad.Graph == TermId.None ? [] : terms.KeyOf(quad.Graph));
    }

    /// <summary>Writes triples whose ids are not all the dictionary's, such as those that a query constructs.</summary>
    public static Task<long> WriteAsync(
        IEnumerable<Fact> facts,
        Func<int, ReadOnlySpan<byte>> keyOf,
        Stream stream,
        RdfFormat format,
        Prefixes? prefixes,
        CancellationToken cancellation)
    {
        var writer = StatementWriter.For(format, prefixes);
        return CopyAsync(Pieces(facts, writer, Write), writer, stream, cancellation);

        void Write(Fact fact) => writer.Write(keyOf(fact.Subject), keyOf(fact.Predicate), keyOf(fact.Object), []);
    }

    private static async Task<long> CopyAsync(
        IEnumerable<ReadOnlyMemory<byte>> pieces, StatementWriter writer, Stream stream, CancellationToken cancellation)
    {
        foreach (var piece in pieces)
        {
            cancellation.ThrowIfCancellationRequested();
            await stream.WriteAsync(piece, cancellation).ConfigureAwait(false);
        }

        await stream.FlushAsync(cancellation).ConfigureAwait(false);
        return writer.Count;
    }

    /// <summary>The document in pieces, each valid until the next is asked for.</summary>
    private static IEnumerable<ReadOnlyMemory<byte>> Pieces<T>(IEnumerable<T> statements, StatementWriter writer, Action<T> write)
    {
        writer.Start();
        foreach (var statement in statements)
        {
            write(statement);
            if (writer.Output.Length >= FlushBytes)
            {
                yield return writer.Output.Memory;
                writer.Output.Clear();
            }
        }

        writer.Finish();
        yield return writer.Output.Memory;
    }

    private static Action<Quad> QuadEncoder(StatementWriter writer)
    {
        ArrayBufferWriter<byte>[] keys = [new(), new(), new(), new()];
        return quad => writer.Write(Key(quad.Subject, 0), Key(quad.Predicate, 1), Key(quad.Object, 2), Key(quad.Graph, 3));

        ReadOnlySpan<byte> Key(Term? term, int position)
        {
            keys[position].ResetWrittenCount();
            if (term is not null)
                TermKey.Write(term, keys[position]);
            return keys[position].WrittenSpan;
        }
    }
}
