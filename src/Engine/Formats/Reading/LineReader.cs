namespace Idem.Engine.Formats.Reading;

/// <summary>Reads N-Triples and N-Quads in blocks of whole lines, up to where the document turns out to be Turtle.</summary>
internal sealed class LineReader(Document document, LineRules rules, Remainder input, int? smallLength)
    : BlockReader(document, input, smallLength)
{
    /// <summary>Room for two of the longest terms and two ordinary ones.</summary>
    protected override int LargestBlock => (int)Math.Min(1 << 30, (2L * Document.MaxTermLength) + BlockBytes);

    protected override Action<Block> NewParser(QuadSink sink) => new LineParser(Document, sink, rules).Parse;

    /// <summary>A CR in the last byte does not count, since its LF may follow.</summary>
    protected override int LastBoundary(ReadOnlySpan<byte> text) => 1 + (text[^1] == '\r' ? text[..^1] : text).LastIndexOfAny("\r\n"u8);

    /// <summary>Turtle may be all on one line, and its parser holds only a token at a time.</summary>
    protected override SyntaxException? OnNoBoundary() => rules.Turtle == TurtleLines.Refused
        ? new SyntaxException(Document.Name, 1, 1, $"This line is over {LargestBlock} bytes long; see Limits.MaxTermLength.")
        : null;
}
