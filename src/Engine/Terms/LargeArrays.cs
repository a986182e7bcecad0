using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Idem.Engine.Terms;

/// <summary>
/// Allocates arrays that may be large. Linux is asked to back those with huge pages, which saves most of their page faults.
/// </summary>
internal static partial class LargeArrays
{
    private const nint HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array of zeros. Pin only what lives as long as the store: the gaps between pinned arrays are never closed.</summary>
    public static T[] Cleared<T>(int length, bool pinned)
    {
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>() || (long)length * Unsafe.SizeOf<T>() < 2 * HugePage)
            return GC.AllocateArray<T>(length, pinned);

        // The advice must come before the first write.
        var array = Uninitialised<T>(length, pinned);
        array.AsSpan().Clear();
        return array;
    }

    public static unsafe T[] Uninitialised<T>(int length, bool pinned)
    {
        var array = GC.AllocateUninitializedArray<T>(length, pinned);
        nint first = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array));
        var (start, end) = ((first + HugePage - 1) & -HugePage, (first + ((nint)length * Unsafe.SizeOf<T>())) & -HugePage);

        // Advice changes no content, so neither a refusal nor an array that has moved meanwhile does harm.
        if (end > start && OperatingSystem.IsLinux())
            _ = Advise(start, end - start, AdviseHugePages);
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
