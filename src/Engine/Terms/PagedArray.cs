using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Idem.Engine.Terms;

/// <summary>
/// An array that grows by pinned pages, so an element never moves: readers need no lock, and the collector copies nothing.
/// Pages appear when first written, so a sparse column costs only what it holds. Those that are made together share one slab.
/// </summary>
internal sealed class PagedArray<T>
{
    private const int PageBits = 13;
    private const int PageSize = 1 << PageBits;
    private const int MostPagesInSlab = 1 << 10;

    // Replaced whole, by compare-and-swap, for each new slab.
    private volatile Page[] _pages = [];

    public long Bytes => _pages.Count(page => page.Slab is not null) * (long)PageSize * Unsafe.SizeOf<T>();

    /// <summary>An element whose page exists.</summary>
    public ref T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _pages[index >> PageBits].ElementAt(index);
    }

    /// <summary>An element, or the default if nothing near it was ever written.</summary>
    /// <remarks>The bounds check stays: without it, the JIT of .NET 10 may move the read above the test for null.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T? Get(int index) => PageOf(_pages, index) is { Slab: { } slab } page ? slab[index - page.First] : default;

    /// <summary>An element, whose page is made if need be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref T Ensure(int index)
    {
        if (PageOf(_pages, index).Slab is null)
            AddSlab(index >> PageBits, 1);
        return ref this[index];
    }

    /// <summary>Starts loading an element, if it exists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int index)
    {
        if (PageOf(_pages, index) is { Slab: not null } page)
            Terms.Prefetch.Line(ref page.ElementAt(index));
    }

    /// <summary>Makes the pages of every element from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public void EnsureRange(int start, int end)
    {
        for (int page = start >> PageBits, last = (end - 1) >> PageBits; page <= last; page++)
        {
            if (PageOf(_pages, page << PageBits).Slab is null)
                AddSlab(page, Math.Min(MostPagesInSlab, last - page + 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Page PageOf(Page[] pages, int index) =>
        (uint)(index >> PageBits) < (uint)pages.Length ? pages[index >> PageBits] : default;

    // A page that another thread has made meanwhile stays as it is.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddSlab(int first, int count)
    {
        var page = new Page(LargeArrays.Cleared<T>(count * PageSize, pinned: true), first << PageBits);
        while (true)
        {
            var pages = _pages;
            var grown = new Page[Math.Max(pages.Length, first + count)];
            pages.CopyTo(grown, 0);
            foreach (ref var entry in grown.AsSpan(first, count))
                entry = entry.Slab is null ? page : entry;
            if (Interlocked.CompareExchange(ref _pages, grown, pages) == pages)
                return;
        }
    }

    /// <summary>The slab that holds all of a page, and the index of that slab's first element.</summary>
    private readonly record struct Page(T[]? Slab, int First)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref T ElementAt(int index) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(Slab!), (uint)(index - First));
    }
}
