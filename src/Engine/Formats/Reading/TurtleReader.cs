using Idem.Engine.Facts;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Reading;

/// <summary>
/// Reads Turtle in blocks, on the guess that a line which ends with a dot ends a statement. The guess is checked: a block that
/// starts between statements and parses whole ends between statements. At the first that does not, or that changes a prefix
/// or opens a graph, one thread takes over.
/// </summary>
internal sealed class TurtleReader(Document document, Prologue prologue, Remainder input) : BlockReader(document, input, smallLength: null)
{
    protected override int LargestBlock => 16 * BlockBytes;

    public static void Read(Document document, Remainder input, int bufferSize, Workers workers, Func<int, QuadSink> sinkOf)
    {
        var parser = new TurtleParser(document, sinkOf(0), allowsGraphs: document.Load.Options.Format != RdfFormat.Turtle);
        parser.Prologue.Base = document.BaseIri;

        // The first statements are read alone: they declare the prefixes, and most documents end there.
        if (parser.Read(input, bufferSize, pauses: workers.Count > 1) is { } bulk
            && new TurtleReader(document, parser.Prologue, bulk).Read(workers, sinkOf) is { } rest)
        {
            parser.Read(rest, bufferSize, pauses: false);
        }

        document.Prefixes.AddRange(parser.Prologue.Prefixes);
    }

    protected override Action<Block> NewParser(QuadSink sink)
    {
        var parser = new TurtleParser(Document, sink, allowsGraphs: false);
        parser.Prologue.CopyFrom(prologue);
        return parser.Parse;
    }

    protected override int LastBoundary(ReadOnlySpan<byte> text)
    {
        for (int end = text.Length; (end = text[..end].LastIndexOf((byte)'\n')) >= 0;)
        {
            if (text[..end].TrimEnd(" \t\r"u8).EndsWith((byte)'.'))
                return end + 1;
        }

        return 0;
    }
}
