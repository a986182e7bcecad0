using Idem.Linq.Mapping;

namespace Idem.Linq.Saving;

internal enum EntryState
{
    Stored,
    Added,
    Removed,
}

/// <summary>A tracked object, and what each of its members held when the object last agreed with the graph.</summary>
internal sealed class Entry(object entity, EntityType type, EntryState state)
{
    private readonly Dictionary<MemberMap, List<object>> _originals = [];

    public object Entity => entity;

    public EntityType Type => type;

    public EntryState State { get; set; } = state;

    /// <summary>The name that it was loaded or saved under. An added object has none before it is first looked at for saving.</summary>
    public Term? Name { get; set; }

    public Term? IdInObject => Names.ToTerm(type.Id?.Get(entity));

    /// <summary>References are the same if they are the same object; values if they are equal.</summary>
    public static IEqualityComparer<object> EqualityOf(MemberMap member) =>
        member is PropertyMap { Target: not null } ? ReferenceEqualityComparer.Instance : ValueConverter.Equality;

    public List<object> Original(MemberMap member) => _originals.GetValueOrDefault(member) ?? [];

    /// <summary>What a member holds now. An array of bytes is copied, since it can be changed in place.</summary>
    public List<object> Current(MemberMap member) =>
        member.GetItems(entity).ConvertAll(item => item is byte[] bytes ? bytes.Clone() : item);

    public void Remember(MemberMap member, List<object> items) => _originals[member] = items;

    public void RememberAll()
    {
        foreach (var member in type.Members)
            Remember(member, Current(member));
    }
}

/// <summary>What a member has lost and gained.</summary>
internal sealed record MemberChange(Entry Entry, MemberMap Member, List<object> Lost, List<object> Gained, List<object> Current);

/// <summary>All that one save is to write.</summary>
/// <param name="Added">The new objects.</param>
/// <param name="Removed">The entities to remove.</param>
/// <param name="Members">The changes to members, those of new objects included.</param>
/// <param name="NameOf">The name of each object that a reference points to.</param>
internal sealed record ChangeSet(List<Entry> Added, List<Entry> Removed, List<MemberChange> Members, Func<object, Term> NameOf)
{
    public bool IsEmpty => Added.Count + Removed.Count + Members.Count == 0;
}
