using System.Runtime.CompilerServices;

namespace Idem.Engine.Evaluation;

/// <summary>
/// Arithmetic on how often a row occurs. It saturates, since ASK, LIMIT and DISTINCT are right however large the true number is;
/// whatever needs the number itself calls <see cref="Exact"/>.
/// </summary>
internal static class Multiplicity
{
    public const long TooMany = long.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Times(long left, long right) =>
        (left | right) <= int.MaxValue || left <= TooMany / right ? left * right : TooMany;

    public static long Plus(long left, long right) => left <= TooMany - right ? left + right : TooMany;

    public static long Minus(long left, long right) => left == TooMany ? TooMany : left - right;

    public static long Exact(long multiplicity) =>
        multiplicity < TooMany
            ? multiplicity
            : throw new LimitExceededException(
                $"The query counts {TooMany} rows or more, which is too many. To count each clique once, add FROM onto:disable-sameAs.");
}
