using System.Reflection;
using System.Runtime.CompilerServices;

namespace Idem.Linq.Mapping;

/// <summary>A mapped class, with its inherited members.</summary>
internal sealed class EntityType
{
    private readonly ConstructorInvoker? _constructor;

    // Indexes into Members: of each parameter of the constructor (-1 for one that is not mapped), and of the members left to set.
    private readonly int[] _passed = [];
    private readonly int[] _assigned = [];
    private readonly object?[] _optionalArguments = [];

    public EntityType(Type clrType, Iri? rdfClass, MemberMap? id, MemberMap? aliases, PropertyMap[] properties)
    {
        (ClrType, Class, Id, Aliases, Properties) = (clrType, rdfClass, id, aliases, properties);
        Members = [.. properties, .. new[] { id, aliases }.OfType<MemberMap>()];
        if (clrType.IsAbstract)
            return;

        var constructor = ChooseConstructor();
        var parameters = constructor.GetParameters();
        _constructor = ConstructorInvoker.Create(constructor);
        _passed = [.. parameters.Select(IndexOf)];
        _optionalArguments = [.. parameters.Select(parameter => parameter.HasDefaultValue ? parameter.DefaultValue : null)];

        // References are left as the constructor makes them, until an Include fills them.
        _assigned = [.. Enumerable.Range(0, Members.Length).Except(_passed).Where(index => !IsReference(Members[index]))];
        if (_assigned.Select(index => Members[index]).Concat(Members.Where(IsReference))
            .FirstOrDefault(member => !member.CanSet) is { } stuck)
            throw stuck.Error("It has no setter, and no constructor takes it.");
    }

    public Type ClrType { get; }

    /// <summary>Null for a type that stands for whatever has one of its properties.</summary>
    public Iri? Class { get; }

    public MemberMap? Id { get; }

    public MemberMap? Aliases { get; }

    public PropertyMap[] Properties { get; }

    /// <summary>The properties, then the id, then the aliases.</summary>
    public MemberMap[] Members { get; }

    /// <summary>The mapped types below this one at any depth, the most specific first.</summary>
    public EntityType[] Subtypes { get; set; } = [];

    /// <summary>Members are known by name, so that overrides and interfaces lead to the same one.</summary>
    public PropertyMap? Property(string name)
    {
        foreach (var property in Properties)
        {
            if (property.Name == name)
                return property;
        }

        return null;
    }

    /// <summary>Makes an object from a value for each of <see cref="Members"/>, null for references.</summary>
    public object Create(object?[] values)
    {
        object?[] arguments = _passed.Length == 0 ? [] : new object?[_passed.Length];
        for (int at = 0; at < arguments.Length; at++)
        {
            int member = _passed[at];
            arguments[at] = member < 0 ? _optionalArguments[at] : values[member] ?? Members[member].Collection?.Create([]);
        }

        object entity = _constructor!.Invoke(arguments.AsSpan());
        foreach (int member in _assigned)
            Members[member].Set(entity, values[member]);
        return entity;
    }

    /// <summary>
    /// Finds what each member that cannot be null holds in a new object, such as the empty string. Queries and objects both use that
    /// where the graph has no value, so they agree. An initial value that differs from one object to the next is not used.
    /// </summary>
    public void LearnDefaults()
    {
        var concrete = _constructor is not null ? this : Subtypes.Last(subtype => subtype._constructor is not null);
        object?[] samples = concrete._passed.Length == 0 ? [concrete._constructor!.Invoke(), concrete._constructor.Invoke()] : [];
        foreach (var property in Properties.Where(property => property is { Collection: null, Converter: not null, AllowsNull: false }))
        {
            object? initial = samples is [{ } first, { } second] && Equals(property.Get(first), property.Get(second))
                ? property.Get(first)
                : null;
            property.Default = initial ?? (property.Type.IsValueType ? RuntimeHelpers.GetUninitializedObject(property.Type) : null);
        }
    }

    public override string ToString() => ClrType.Name;

    private static bool IsReference(MemberMap member) => member is PropertyMap { Converter: null };

    private int IndexOf(ParameterInfo parameter) => Array.FindIndex(Members, member =>
        string.Equals(member.Name, parameter.Name, StringComparison.OrdinalIgnoreCase)
            && parameter.ParameterType.IsAssignableFrom(member.Type));

    private ConstructorInfo ChooseConstructor()
    {
        var constructors =
            ClrType.GetConstructors(Declarations.OwnMembers).OrderBy(constructor => constructor.GetParameters().Length).ToList();
        return constructors.Find(constructor => UnknownParameter(constructor) is null) ?? throw Declarations.Error(
            $"{ClrType.Name}.{UnknownParameter(constructors.OrderByDescending(constructor => constructor.IsPublic).First())!.Name}",
            "The constructor needs it, but it is no mapped member. Map it, or add a constructor without it.");

        ParameterInfo? UnknownParameter(ConstructorInfo constructor) =>
            constructor.GetParameters().FirstOrDefault(parameter => IndexOf(parameter) < 0 && !parameter.HasDefaultValue);
    }
}
