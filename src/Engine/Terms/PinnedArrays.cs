using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Idem.Engine.Terms;

/// <summary>Arrays that never move. Linux is asked to back large ones with huge pages, which saves most of their page faults.</summary>
internal static partial class PinnedArrays
{
    private const nint HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>An array of zeros.</summary>
    public static T[] Cleared<T>(int length)
    {
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>() || (long)length * Unsafe.SizeOf<T>() < 2 * HugePage)
            return GC.AllocateArray<T>(length, pinned: true);

        // The advice must come before the first write.
        var array = Uninitialised<T>(length);
        array.AsSpan().Clear();
        return array;
    }

    public static unsafe T[] Uninitialised<T>(int length)
    {
        var array = GC.AllocateUninitializedArray<T>(length, pinned: true);
        nint first = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(array));
        var (start, end) = ((first + HugePage - 1) & -HugePage, (first + ((nint)length * Unsafe.SizeOf<T>())) & -HugePage);

        // Advice only: a system that refuses it uses small pages.
        if (end > start && OperatingSystem.IsLinux())
            _ = Advise(start, end - start, AdviseHugePages);
        return array;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
