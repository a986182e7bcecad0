using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Idem.Engine.Terms;

/// <summary>
/// An array that grows by pinned pages, so an element never moves: readers need no lock, and the collector copies nothing.
/// Pages appear when first written, so a sparse column costs only what it holds.
/// </summary>
internal sealed class PagedArray<T>
{
    private const int PageBits = 13;
    private const int PageSize = 1 << PageBits;

    // Replaced whole, by compare-and-swap, for each new page.
    private volatile T[]?[] _pages = [];

    public long Bytes => _pages.Count(page => page is not null) * (long)PageSize * Unsafe.SizeOf<T>();

    /// <summary>An element whose page exists.</summary>
    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Within(_pages[index >> PageBits]!, index);
    }

    /// <summary>An element, or the default if nothing near it was ever written.</summary>
    /// <remarks>The bounds check stays: without it, the JIT of .NET 10 may move the read above the test for null.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T? Get(int index) => PageOf(_pages, index) is { } page ? page[index & (PageSize - 1)] : default;

    /// <summary>An element, whose page is made if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Ensure(int index) => ref Within(PageOf(_pages, index) ?? AddPage(index), index);

    /// <summary>Makes the pages of every element from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public void EnsureRange(int start, int end)
    {
        for (int index = start & -PageSize; index < end; index += PageSize)
            Ensure(index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T[]? PageOf(T[]?[] pages, int index) => (uint)(index >> PageBits) < (uint)pages.Length ? pages[index >> PageBits] : null;

    // Every page has PageSize elements, so the mask is the bounds check.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T Within(T[] page, int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(page), index & (PageSize - 1));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private T[] AddPage(int index)
    {
        var page = GC.AllocateArray<T>(PageSize, pinned: true);
        while (true)
        {
            var pages = _pages;
            if (PageOf(pages, index) is { } winner)
                return winner;

            var grown = new T[]?[Math.Max(pages.Length, (index >> PageBits) + 1)];
            pages.CopyTo(grown, 0);
            grown[index >> PageBits] = page;
            if (Interlocked.CompareExchange(ref _pages, grown, pages) == pages)
                return page;
        }
    }
}
