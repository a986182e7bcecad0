using System.Runtime.CompilerServices;
using Idem.Engine.Equality;

namespace Idem.Engine.Evaluation;

/// <summary>
/// What a row holds for one variable. A row with compact cells stands for every choice of their names, so a join is an intersection.
/// </summary>
/// <remarks>
/// <code>
/// 0                      unbound
/// negative               exact: a term that the query computed
/// | 0 | 0 | id: 30 |     exact: one name
/// | 0 | 1 | id: 30 |     compact: every name in the clique of this representative, of which there are several
/// </code>
/// </remarks>
internal static class Cell
{
    /// <summary>A value that equals no term.</summary>
    public const int Nothing = int.MinValue;

    private const int CompactBit = 1 << 30;

    public static bool IsCompact(int cell) => cell >= CompactBit;

    /// <summary>The one name of an exact cell, or the representative of a compact one.</summary>
    public static int Id(int cell) => IsCompact(cell) ? cell - CompactBit : cell;

    /// <summary>The cell for every name of a term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Whole(Cliques cliques, int cell) =>
        !cliques.IsEmpty && cliques.Of(Id(cell)) is { } clique ? clique.Representative | CompactBit : cell;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Representative(Cliques cliques, int cell) => cliques.IsEmpty ? cell : cliques.Representative(Id(cell));

    /// <summary>How many names a cell stands for.</summary>
    public static int Size(Cliques cliques, int cell) => IsCompact(cell) ? cliques.SizeOf(Id(cell)) : 1;

    /// <summary>One of the names that a cell stands for, by its place among them.</summary>
    public static int Name(Cliques cliques, int cell, int index) => IsCompact(cell) ? cliques.Of(Id(cell))!.Members[index] : cell;
}
