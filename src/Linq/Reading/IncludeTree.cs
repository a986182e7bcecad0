using System.Collections.Immutable;

namespace Idem.Linq.Reading;

/// <summary>Which references of an entity to load, by the member's name, and which of theirs in turn.</summary>
internal sealed record IncludeTree(ImmutableDictionary<string, IncludeTree> Children)
{
    public static IncludeTree None { get; } = new(ImmutableDictionary<string, IncludeTree>.Empty);

    /// <summary>For a filtered collection: finds the members to load for an owner, in order.</summary>
    public Func<QueryRun, int, List<int>>? Filter { get; init; }

    public IncludeTree this[string member] => Children.GetValueOrDefault(member, None);

    public IncludeTree With(ReadOnlySpan<string> path, Func<QueryRun, int, List<int>>? filter) => path.IsEmpty
        ? this with { Filter = filter ?? Filter }
        : this with { Children = Children.SetItem(path[0], this[path[0]].With(path[1..], filter)) };
}
