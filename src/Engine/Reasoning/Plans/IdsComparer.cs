using System.Runtime.InteropServices;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>Compares arrays of ids by their contents.</summary>
internal sealed class IdsComparer : IEqualityComparer<int[]>
{
    public static IdsComparer Instance { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] ids)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(ids.AsSpan()));
        return hash.ToHashCode();
    }
}
