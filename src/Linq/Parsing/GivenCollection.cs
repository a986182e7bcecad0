using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;

namespace Idem.Linq.Parsing;

/// <summary>What the translation needs to know of a collection that the query captured.</summary>
internal static class GivenCollection
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo?> Comparers = new();

    /// <summary>Whether it answers <c>Contains</c> by rules of its own, as a set that ignores case does.</summary>
    public static bool HasOwnEquality(object? value)
    {
        var property = value is not IEnumerable or string or Array
            ? null
            : Comparers.GetOrAdd(value.GetType(), type => type.GetProperty("Comparer") ?? type.GetProperty("KeyComparer"));
        return property?.GetValue(value) is { } comparer
            && comparer != StringComparer.Ordinal && comparer.GetType().Namespace != typeof(EqualityComparer<>).Namespace;
    }
}
