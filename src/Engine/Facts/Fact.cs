using System.Runtime.CompilerServices;

namespace Idem.Engine.Facts;

/// <summary>A triple of term ids. In a pattern, 0 matches any term.</summary>
internal readonly record struct Fact(int Subject, int Predicate, int Object)
{
    /// <summary>The term at position 0, 1 or 2.</summary>
    public int this[int position] => position == 0 ? Subject : position == 1 ? Predicate : Object;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Hash() => Mix(((ulong)(uint)Subject << 32) | (uint)Object, (uint)Predicate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong first, ulong second)
    {
        ulong hash = (first ^ (second * 0xC2B2AE3D27D4EB4F)) * 0x9E3779B97F4A7C15;
        hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
        return hash ^ (hash >> 32);
    }
}

/// <summary>A fact and its graph; 0 is the default graph.</summary>
internal readonly record struct EncodedQuad(Fact Fact, int Graph);
