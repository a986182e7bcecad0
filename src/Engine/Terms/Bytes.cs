using System.Text;

namespace Idem.Engine.Terms;

/// <summary>A reusable buffer in which UTF-8 is put together, and cut back.</summary>
internal sealed class Bytes(int capacity = 128)
{
    private byte[] _array = new byte[capacity];

    /// <summary>May be lowered, to drop the end.</summary>
    public int Length { get; set; }

    public Span<byte> Span => _array.AsSpan(0, Length);

    public ReadOnlyMemory<byte> Memory => _array.AsMemory(0, Length);

    public Bytes Clear()
    {
        Length = 0;
        return this;
    }

    public Bytes Append(byte unit)
    {
        Room(1)[0] = unit;
        Length++;
        return this;
    }

    public Bytes Append(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Room(text.Length));
        Length += text.Length;
        return this;
    }

    public Bytes Append(ReadOnlySpan<char> text)
    {
        Length += Encoding.UTF8.GetBytes(text, Room(Encoding.UTF8.GetByteCount(text)));
        return this;
    }

    public Bytes Append(Rune character)
    {
        Length += character.EncodeToUtf8(Room(4));
        return this;
    }

    /// <summary>The space after the end, at least so large. Raise <see cref="Length"/> to keep what is written there.</summary>
    public Span<byte> Room(int size)
    {
        if (_array.Length - Length < size)
            Array.Resize(ref _array, (int)Math.Min(Array.MaxLength, Math.Max(2L * _array.Length, (long)Length + size)));
        return _array.AsSpan(Length);
    }

    public override string ToString() => Encoding.UTF8.GetString(Span);
}
