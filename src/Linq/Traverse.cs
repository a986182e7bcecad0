namespace Idem.Linq;

/// <summary>
/// Follows references any number of times, as in <c>Traverse.OneOrMore(p, x => x.Manager).Any(m => m.Name == "Ann")</c>.
/// Each entity comes once, so cycles are safe. In a query this is a path search in the engine; elsewhere it walks loaded objects.
/// </summary>
public static class Traverse
{
    /// <summary>What one or more steps lead to. The start is among them only if it lies on a cycle.</summary>
    public static IEnumerable<T> OneOrMore<T>(T? start, Func<T, T?> step)
        where T : class => Walk(start, withStart: false, Many(step));

    /// <inheritdoc cref="OneOrMore{T}(T, Func{T, T})"/>
    public static IEnumerable<T> OneOrMore<T>(T? start, Func<T, IEnumerable<T>?> step)
        where T : class => Walk(start, withStart: false, step);

    /// <summary>The start, and what any number of steps lead to.</summary>
    public static IEnumerable<T> ZeroOrMore<T>(T? start, Func<T, T?> step)
        where T : class => Walk(start, withStart: true, Many(step));

    /// <inheritdoc cref="ZeroOrMore{T}(T, Func{T, T})"/>
    public static IEnumerable<T> ZeroOrMore<T>(T? start, Func<T, IEnumerable<T>?> step)
        where T : class => Walk(start, withStart: true, step);

    private static Func<T, IEnumerable<T>?> Many<T>(Func<T, T?> step)
        where T : class => from => step(from) is { } next ? [next] : null;

    private static List<T> Walk<T>(T? start, bool withStart, Func<T, IEnumerable<T>?> step)
        where T : class
    {
        if (start is null)
            return [];

        List<T> reached = withStart ? [start] : [];
        var seen = new HashSet<T>(reached, ReferenceEqualityComparer.Instance);
        for (int at = withStart ? 0 : -1; at < reached.Count; at++)
            reached.AddRange(step(at < 0 ? start : reached[at])?.Where(seen.Add) ?? []);
        return reached;
    }
}
