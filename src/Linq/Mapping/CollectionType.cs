using System.Collections;
using System.Collections.Immutable;

namespace Idem.Linq.Mapping;

/// <summary>Makes collections of one .NET type, for members and for nested lists in a projection.</summary>
internal abstract class CollectionType
{
    public abstract Type ItemType { get; }

    /// <summary>Whether it keeps equal values once.</summary>
    public abstract bool IsSet { get; }

    /// <summary>Whether the type promises an <c>Add</c> method.</summary>
    public abstract bool CanGrow { get; }

    /// <summary>Null if the type is no collection, or one that cannot be made.</summary>
    public static CollectionType? For(Type type) =>
        ItemTypeOf(type) is { } item
            ? (CollectionType?)typeof(Of<>).MakeGenericType(item).GetMethod(nameof(Of<>.Find))!.Invoke(null, [type])
            : null;

    /// <summary>The <c>T</c> of a type that is an <see cref="IEnumerable{T}"/>.</summary>
    public static Type? ItemTypeOf(Type type) => type.GetInterfaces().Prepend(type)
        .FirstOrDefault(contract => contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IEnumerable<>))
        ?.GenericTypeArguments[0];

    public abstract object Create(IReadOnlyList<object?> items);

    public abstract void Refill(object collection, IEnumerable items);

    private sealed class Of<T>(Type type, Func<List<T>, object> convert) : CollectionType
    {
        public override Type ItemType => typeof(T);

        public override bool IsSet => type.IsAssignableTo(typeof(ISet<T>)) || type.IsAssignableTo(typeof(IReadOnlySet<T>));

        public override bool CanGrow => !type.IsArray && type.IsAssignableTo(typeof(ICollection<T>));

        public static Of<T>? Find(Type type) => Conversion(type) is { } convert ? new Of<T>(type, convert) : null;

        public override object Create(IReadOnlyList<object?> items)
        {
            var list = new List<T>(items.Count);
            for (int at = 0; at < items.Count; at++)
                list.Add((T)items[at]!);
            return convert(list);
        }

        public override void Refill(object collection, IEnumerable items) => Fill(collection, items.Cast<T>());

        private static Func<List<T>, object>? Conversion(Type type) => type switch
        {
            _ when type.IsAssignableFrom(typeof(List<T>)) => list => list,
            _ when type == typeof(T[]) => list => list.ToArray(),
            _ when type.IsAssignableFrom(typeof(HashSet<T>)) => list => list.ToHashSet(),
            _ when type == typeof(ImmutableArray<T>) => list => list.ToImmutableArray(),
            _ when type.IsAssignableFrom(typeof(ImmutableList<T>)) => list => list.ToImmutableList(),
            _ when type.IsAssignableFrom(typeof(ImmutableHashSet<T>)) => list => list.ToImmutableHashSet(),
            _ when type == typeof(IOrderedEnumerable<T>) => list => list.OrderBy(_ => 0),
            _ when type.IsAssignableFrom(typeof(EnumerableQuery<T>)) => list => new EnumerableQuery<T>(list),
            _ when type.IsAssignableTo(typeof(ICollection<T>)) && !type.IsAbstract && type.GetConstructor([]) is not null =>
                list => Fill(Activator.CreateInstance(type)!, list),
            _ => null,
        };

        private static ICollection<T> Fill(object collection, IEnumerable<T> items)
        {
            var target = (ICollection<T>)collection;
            target.Clear();
            foreach (var item in items)
                target.Add(item);
            return target;
        }
    }
}
