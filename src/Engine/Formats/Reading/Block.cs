using Idem.Engine.Facts;

namespace Idem.Engine.Formats.Reading;

/// <summary>Whole lines of a document, and what a parser made of them. Its lines are numbered from its own start.</summary>
internal sealed class Block(byte[] buffer, int length, bool isLast)
{
    public byte[] Buffer => buffer;

    public int Length => length;

    public ReadOnlySpan<byte> Text => buffer.AsSpan(0, length);

    public bool IsLast => isLast;

    public bool IsParsed { get; set; }

    /// <summary>How many lines have been read.</summary>
    public int Lines { get; set; }

    public ArraySegment<EncodedQuad> Quads { get; set; } = ArraySegment<EncodedQuad>.Empty;

    public Skips? Skips { get; set; }

    public SyntaxException? Error { get; set; }

    /// <summary>The offset of the line from which a sequential parser of Turtle must take over.</summary>
    public int? HandOver { get; set; }
}
