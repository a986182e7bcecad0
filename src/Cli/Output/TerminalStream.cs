using System.Globalization;
using System.Text;

namespace Idem.Cli.Output;

/// <summary>
/// Passes UTF-8 on to a terminal, writing as <c>\uXXXX</c> each character with which data could move the cursor, change the colours
/// or reorder the line. Tabs and line ends stay.
/// </summary>
internal sealed class TerminalStream(Stream terminal) : Stream
{
    // A write may end inside a character, or between the two characters of a line end.
    private readonly Decoder _decoder = Encoding.UTF8.GetDecoder();
    private bool _afterCarriageReturn;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        char[] characters = new char[Encoding.UTF8.GetMaxCharCount(count)];
        var text = new StringBuilder(count);
        foreach (char character in characters.AsSpan(0, _decoder.GetChars(buffer, offset, count, characters, 0)))
        {
            if (_afterCarriageReturn)
                text.Append(character == '\n' ? "\r" : "\\u000D");
            _afterCarriageReturn = character == '\r';
            if (!Steers(character))
                text.Append(character);
            else if (!_afterCarriageReturn)
                text.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
        }

        terminal.Write(Encoding.UTF8.GetBytes(text.ToString()));
    }

    public override void Flush() => terminal.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private static bool Steers(char character) =>
        (char.IsControl(character) && character is not ('\t' or '\n'))
            || character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
