using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Idem.Engine.Terms;

/// <summary>Starts loading a cache line, so that a batch of lookups waits for memory once instead of once each.</summary>
internal static class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Line<T>(ref T location)
    {
        // A hint only: an address that has gone stale does no harm.
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref location));
    }
}
