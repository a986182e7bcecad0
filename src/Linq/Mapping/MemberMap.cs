using System.Collections;
using System.Reflection;

namespace Idem.Linq.Mapping;

/// <summary>A mapped property of a class, and the way to get and set it.</summary>
internal class MemberMap
{
    private readonly PropertyInfo _property;
    private readonly MethodInvoker? _setter;
    private readonly FieldInfo? _backingField;

    public MemberMap(Type owner, PropertyInfo property)
    {
        _property = property;
        Owner = owner;
        if (property.GetMethod is null || property.GetIndexParameters().Length > 0)
            throw Error("It must be a property with a getter.");

        Collection = ValueConverter.For(Type) is null ? CollectionType.For(Type) : null;
        ItemType = Collection?.ItemType ?? Type;
        _setter = property.SetMethod is { } setter ? MethodInvoker.Create(setter) : null;
        _backingField = property.DeclaringType!.GetField($"<{Name}>k__BackingField", Declarations.OwnMembers);
    }

    public Type Owner { get; }

    public string Name => _property.Name;

    public Type Type => _property.PropertyType;

    /// <summary>Null for a member that holds one value.</summary>
    public CollectionType? Collection { get; }

    /// <summary>The type of one value.</summary>
    public Type ItemType { get; }

    /// <summary>A collection without a setter, over a field of the class's own, is filled in place.</summary>
    public bool CanSet => _setter is not null || _backingField is not null || Collection is { CanGrow: true };

    public bool AllowsNull => new NullabilityInfoContext().Create(_property).ReadState != NullabilityState.NotNull;

    public object? Get(object entity) => _property.GetValue(entity, BindingFlags.DoNotWrapExceptions, null, null, null);

    /// <summary>What the member holds as a list of values, however many it can hold.</summary>
    public List<object> GetItems(object entity) => Get(entity) switch
    {
        null => [],
        IEnumerable items when Collection is not null => [.. items.OfType<object>()],
        var single => [single],
    };

    public void Set(object entity, object? value)
    {
        if (_setter is not null)
            _setter.Invoke(entity, value);
        else if (_backingField is not null)
            _backingField.SetValue(entity, value);
        else
            Collection!.Refill(Get(entity) ?? throw Error("It has no setter, so it must not be null."), (IEnumerable)value!);
    }

    public void SetItems(object entity, List<object> items) =>
        Set(entity, Collection is null ? items.FirstOrDefault() : Collection.Create(items));

    public InvalidOperationException Error(string reason) => Declarations.Error(ToString(), reason);

    public override string ToString() => $"{Owner.Name}.{Name}";
}
