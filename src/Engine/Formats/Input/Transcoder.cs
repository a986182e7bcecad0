using System.Text;
using Idem.Engine.Formats.Lexing;

namespace Idem.Engine.Formats.Input;

/// <summary>
/// Turns text into UTF-8. Bytes that its encoding does not have are an error with a place, never a replacement character.
/// </summary>
internal sealed class Transcoder : ForwardStream
{
    private const int Step = 1 << 14;

    private readonly Stream _source;
    private readonly string _sourceName;
    private readonly Encoding _encoding;
    private readonly Decoder _strict;

    // Fed the same bytes, so that it can produce the text before an error.
    private readonly Decoder _forgiving;
    private readonly Encoder _utf8 = Encoding.UTF8.GetEncoder();
    private readonly byte[] _input = new byte[Step];
    private readonly char[] _text;
    private readonly byte[] _output;
    private Memory<byte> _ready;
    private Place _place = Place.Start;
    private bool _ended;

    public Transcoder(Stream source, Encoding encoding, string sourceName)
    {
        (_source, _encoding, _sourceName) = (source, encoding, sourceName);
        (_strict, _forgiving) = (encoding.GetDecoder(), encoding.GetDecoder());
        (_strict.Fallback, _forgiving.Fallback) = (DecoderFallback.ExceptionFallback, new DecoderReplacementFallback(""));
        _text = new char[encoding.GetMaxCharCount(Step)];
        _output = new byte[Encoding.UTF8.GetMaxByteCount(_text.Length)];
    }

    public override int Read(Span<byte> buffer)
    {
        while (_ready.IsEmpty && !_ended)
            Convert();

        int length = Math.Min(_ready.Length, buffer.Length);
        _ready.Span[..length].CopyTo(buffer);
        _ready = _ready[length..];
        return length;
    }

    private void Convert()
    {
        var input = _input.AsSpan(0, _source.Read(_input));
        _ended = input.IsEmpty;
        try
        {
            _strict.GetChars(input, _text, flush: _ended);
        }
        catch (DecoderFallbackException exception)
        {
            Emit(input[..Math.Clamp(exception.Index, 0, input.Length)]);
            string reason = _encoding is UTF8Encoding
                ? Window.NotUtf8(exception.BytesUnknown![0])
                : $"These bytes are not valid {_encoding.WebName}. Name the right encoding with the encoding option.";
            throw new SyntaxException(_sourceName, _place.Line, _place.Column, reason, exception);
        }

        Emit(input);
    }

    private void Emit(ReadOnlySpan<byte> input)
    {
        int characters = _forgiving.GetChars(input, _text, flush: false);
        _ready = _output.AsMemory(0, _utf8.GetBytes(_text.AsSpan(0, characters), _output, flush: false));
        _place = _place.After(_ready.Span);
    }
}
