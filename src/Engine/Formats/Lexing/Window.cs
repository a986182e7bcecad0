using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Idem.Engine.Formats.Lexing;

/// <summary>
/// The part of some UTF-8 that starts at the current token. Offsets count from there, so they survive when more of a stream is read;
/// spans do not. Lines are counted only when a place is asked for or bytes are dropped, and no byte is counted twice.
/// </summary>
internal sealed class Window(string sourceName, int maxTermLength)
{
    /// <summary>What <see cref="this[int]"/> gives past the last byte.</summary>
    public const int End = -1;

    private const int LongToken = 1 << 20;

    private byte[] _buffer = [];
    private Stream? _stream;
    private int _start;
    private int _end;
    private int _counted;
    private Place _countedPlace;

    public string SourceName => sourceName;

    /// <summary>Whether anything has looked past the last byte.</summary>
    public bool HasMetEnd { get; private set; }

    /// <summary>False once the stream itself has failed, or a token has outgrown all bounds: errors that nothing recovers from.</summary>
    public bool CanContinue { get; private set; } = true;

    /// <summary>Where the window starts.</summary>
    public Place Place
    {
        get
        {
            _countedPlace = _countedPlace.After(_buffer.AsSpan(_counted.._start));
            _counted = _start;
            return _countedPlace;
        }
    }

    /// <summary>The bytes that have been read and not yet skipped.</summary>
    public ReadOnlySpan<byte> Held => _buffer.AsSpan(_start, _end - _start);

    public int this[int offset]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _start + offset < _end || Reach(offset) ? _buffer[_start + offset] : End;
    }

    public static string NotUtf8(int unit) => string.Create(
        CultureInfo.InvariantCulture,
        $"The byte 0x{unit:X2} is not valid UTF-8. If the input is in windows-1252 or the like, name it with the encoding option.");

    public static string TooLong(int limit) => $"This term is longer than Limits.MaxTermLength, which is {limit} bytes.";

    /// <summary>Starts on bytes that are all in memory. They are never written to.</summary>
    public void Open(ArraySegment<byte> text, Place place)
    {
        (_buffer, _stream, _countedPlace, HasMetEnd) = (text.Array!, null, place, false);
        (_start, _counted, _end) = (text.Offset, text.Offset, text.Offset + text.Count);
    }

    public void Open(Stream stream, Place place, int bufferSize)
    {
        Open(new ArraySegment<byte>(new byte[bufferSize], 0, 0), place);
        _stream = stream;
    }

    public ReadOnlySpan<byte> Slice(int offset, int length) => _buffer.AsSpan(_start + offset, length);

    public void Skip(int length) => _start += length;

    /// <summary>Drops everything before the next line break, however far away that is.</summary>
    public void SkipLine()
    {
        while (this[0] is not (End or '\n' or '\r'))
            Skip(Held.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var at ? at : Held.Length);
    }

    /// <summary>The first offset from here on whose byte is not one of these; the end, if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Past(int offset, SearchValues<byte> allowed)
    {
        int found;
        while ((found = Held[offset..].IndexOfAnyExcept(allowed)) < 0 && Reach(offset = Held.Length))
        {
        }

        return found < 0 ? offset : offset + found;
    }

    /// <summary>The first offset from here on whose byte is one of these; the end, if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Until(int offset, SearchValues<byte> stops)
    {
        int found;
        while ((found = Held[offset..].IndexOfAny(stops)) < 0 && Reach(offset = Held.Length))
        {
        }

        return found < 0 ? offset : offset + found;
    }

    /// <summary>The code point at an offset, or <see cref="End"/>.</summary>
    public int CharacterAt(int offset, out int length)
    {
        length = 1;
        if (this[offset] is < 0x80 and var ascii)
            return ascii;

        Reach(offset + 3);
        return Rune.DecodeFromUtf8(Held[offset..], out var character, out length) == OperationStatus.Done
            ? character.Value
            : throw Error(offset, NotUtf8(this[offset]));
    }

    public void ThrowIfNotUtf8(int from, int to)
    {
        if (System.Text.Unicode.Utf8.IsValid(Held[from..to]))
            return;
        for (int length; from < to; from += length)
            CharacterAt(from, out length);
    }

    public void ThrowIfTooLong(int termLength)
    {
        if (termLength > maxTermLength)
            throw Error(0, TooLong(maxTermLength));
    }

    public SyntaxException Error(int offset, string reason)
    {
        var place = Place.After(Held[..offset]);
        return new SyntaxException(sourceName, place.Line, place.Column, reason);
    }

    /// <summary>Reads until the byte at an offset is held. False if the input ends before it.</summary>
    private bool Reach(int offset)
    {
        while (_start + offset >= _end)
        {
            HasMetEnd = _stream is null;
            if (_stream is null)
                return false;

            CanContinue = false;
            if (_end == _buffer.Length)
                MakeRoom();
            int read = _stream.Read(_buffer.AsSpan(_end));
            CanContinue = true;
            _end += read;
            _stream = read == 0 ? null : _stream;
        }

        return true;
    }

    private void MakeRoom()
    {
        // An escape takes up to six bytes for each that it stands for, so a token this long is too long however it is written.
        ThrowIfTooLong(Held.Length > Array.MaxLength / 2 ? int.MaxValue : (Held.Length / 6) - 16);

        // A long token with few escapes is refused far sooner, before it takes many times the limit in memory.
        if (Held.Length >= LongToken && Held.Length - (9L * Held.Count((byte)'\\')) >= 2L * maxTermLength)
            throw Error(0, TooLong(maxTermLength));
        _ = Place;
        byte[] target = Held.Length > _buffer.Length / 2 ? new byte[Math.Min(Array.MaxLength, 2L * _buffer.Length)] : _buffer;
        Held.CopyTo(target);
        (_buffer, _end, _start, _counted) = (target, _end - _start, 0, 0);
    }
}
