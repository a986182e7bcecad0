using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Idem.Engine.Journal;

/// <summary>A place in a journal. The stamp is random, so a restored database is not taken for the one it replaced.</summary>
internal readonly record struct Position(long Version, long Stamp)
{
    public Position Next() => new(Version + 1, Random.Shared.NextInt64(1, long.MaxValue));
}

/// <summary>One stored row: a part of a write or of a checkpoint. docs/storage.md defines the format, which may never change.</summary>
/// <remarks>
/// <code>
/// | checksum: 8 | version: 8 | stamp: 8 | parent: 8 | part: 4 | last: 1 | length: 4 | the steps, in Brotli |
/// </code>
/// </remarks>
/// <param name="Position">Where the journal stands after the last part.</param>
/// <param name="Parent">The stamp of the write before; 0 in a checkpoint and in the first write.</param>
/// <param name="Part">Counts from 0.</param>
/// <param name="IsLast">Whether no part follows.</param>
/// <param name="Steps">What a <see cref="StepWriter"/> wrote.</param>
internal readonly record struct Block(Position Position, long Parent, int Part, bool IsLast, ReadOnlyMemory<byte> Steps)
{
    private const int HeaderLength = 41;

    // The slower levels save little more on this data, and a write waits for them.
    private const int Quality = 1;
    private const int WindowBits = 22;

    public byte[] Pack()
    {
        var bytes = GC.AllocateUninitializedArray<byte>(HeaderLength + BrotliEncoder.GetMaxCompressedLength(Steps.Length)).AsSpan();
        if (!BrotliEncoder.TryCompress(Steps.Span, bytes[HeaderLength..], out int compressed, Quality, WindowBits))
            throw new InvalidOperationException("A block outgrew the bound that Brotli gave for it.");

        bytes = bytes[..(HeaderLength + compressed)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes[8..], Position.Version);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[16..], Position.Stamp);
        BinaryPrimitives.WriteInt64LittleEndian(bytes[24..], Parent);
        BinaryPrimitives.WriteInt32LittleEndian(bytes[32..], Part);
        bytes[36] = IsLast ? (byte)1 : (byte)0;
        BinaryPrimitives.WriteInt32LittleEndian(bytes[37..], Steps.Length);
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, XxHash3.HashToUInt64(bytes[8..]));
        return bytes.ToArray();
    }

    /// <exception cref="InvalidDataException">These are not the bytes that were packed.</exception>
    public static Block Unpack(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < HeaderLength || BinaryPrimitives.ReadUInt64LittleEndian(bytes) != XxHash3.HashToUInt64(bytes[8..]))
            throw new InvalidDataException("A block does not match its checksum.");

        int length = BinaryPrimitives.ReadInt32LittleEndian(bytes[37..]);
        byte[] steps = GC.AllocateUninitializedArray<byte>(Math.Clamp(length, 0, Array.MaxLength));
        if (!BrotliDecoder.TryDecompress(bytes[HeaderLength..], steps, out int written) || written != length)
            throw new InvalidDataException("A block cannot be decompressed.");

        return new Block(
            new Position(BinaryPrimitives.ReadInt64LittleEndian(bytes[8..]), BinaryPrimitives.ReadInt64LittleEndian(bytes[16..])),
            Parent: BinaryPrimitives.ReadInt64LittleEndian(bytes[24..]),
            Part: BinaryPrimitives.ReadInt32LittleEndian(bytes[32..]),
            IsLast: bytes[36] != 0,
            steps);
    }
}
