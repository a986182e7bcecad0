using System.Text;

namespace Idem.Engine.Formats.Lexing;

/// <summary>A line and a column, both from 1. Columns count characters, and a line ends with LF, CR or both.</summary>
internal readonly record struct Place(long Line, long Column)
{
    public static Place Start => new(1, 1);

    /// <summary>Whether the byte before was CR, so that an LF now starts no further line.</summary>
    private bool FollowsReturn { get; init; }

    /// <summary>The place reached by reading some UTF-8 from here.</summary>
    public Place After(ReadOnlySpan<byte> text)
    {
        if (FollowsReturn && text.StartsWith((byte)'\n'))
            return new Place(Line, Column).After(text[1..]);
        if (text.IsEmpty)
            return this;

        int lastBreak = text.LastIndexOfAny((byte)'\n', (byte)'\r');
        if (lastBreak < 0)
            return new Place(Line, Column + Characters(text));

        int returns = text.Count((byte)'\r');
        long breaks = text.Count((byte)'\n') + (returns == 0 ? 0 : returns - text.Count("\r\n"u8));
        return new Place(Line + breaks, 1 + Characters(text[(lastBreak + 1)..])) { FollowsReturn = text[^1] == '\r' };
    }

    private static int Characters(ReadOnlySpan<byte> text)
    {
        if (Ascii.IsValid(text))
            return text.Length;

        int count = 0;
        foreach (byte unit in text)
            count += (unit & 0xC0) == 0x80 ? 0 : 1;
        return count;
    }
}
