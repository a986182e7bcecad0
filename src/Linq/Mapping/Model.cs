using System.Collections.Concurrent;
using System.Reflection;

namespace Idem.Linq.Mapping;

/// <summary>The mapped types of a graph. A type is built and checked on first use, together with every type that it leads to.</summary>
internal sealed class Model(Declarations declarations)
{
    private static readonly Model AttributesOnly = new(new Declarations([]));

    private readonly ConcurrentDictionary<Type, EntityType> _types = new();
    private readonly Lock _building = new();

    /// <summary>Every <see cref="PropertyMap.Ordinal"/> is below this.</summary>
    public int PropertyCount { get; private set; }

    /// <exception cref="InvalidOperationException">The type, or one that it leads to, is badly mapped.</exception>
    public EntityType this[Type type] => _types.TryGetValue(type, out var known) ? known : BuildWithNeighbours(type);

    public static Model Of(KnowledgeGraphOptions options) => options.Extensions.GetValueOrDefault(typeof(Model)) as Model ?? AttributesOnly;

    public Model With(Type type, ClassDeclaration declaration) => new(declarations.With(type, declaration));

    public bool IsMapped(Type type) => _types.ContainsKey(type) || declarations.IsMapped(type);

    public bool IsReference(Type owner, string member) => IsMapped(owner) && this[owner].Property(member)?.Target is not null;

    private static MemberMap MapNames(Type owner, PropertyInfo property, bool many)
    {
        var member = new MemberMap(owner, property);
        bool holdsNames = Names.CanBeHeldBy(member.ItemType) && (member.Collection is not null) == many;
        return holdsNames ? member : throw member.Error(many
            ? "Aliases must be a collection of string, Iri or Uri."
            : "An id must be a string, an Iri or a Uri.");
    }

    // Nothing is published until all of it has been checked, so a bad model fails in the same way each time.
    private EntityType BuildWithNeighbours(Type type)
    {
        lock (_building)
        {
            var built = new Dictionary<Type, EntityType>();
            var result = Build(type, built);
            foreach (var entity in built.Values)
                entity.LearnDefaults();
            foreach (var (clrType, entity) in built)
                _types[clrType] = entity;
            return result;
        }
    }

    private EntityType Build(Type type, Dictionary<Type, EntityType> built)
    {
        if (_types.TryGetValue(type, out var entity) || built.TryGetValue(type, out entity))
            return entity;
        if (!declarations.IsMapped(type))
            throw Declarations.Error(type.Name, $"Give the class an [RdfClass] attribute, or call options.Map<{type.Name}>(...).");

        var members = declarations.MembersOf(type).ToList();
        entity = built[type] = new EntityType(
            type,
            declarations.ClassOf(type),
            AtMostOne<RdfIdAttribute>(many: false),
            AtMostOne<RdfAliasesAttribute>(many: true),
            [.. members.Where(member => member.Role is RdfPropertyAttribute)
                .Select(member => MapProperty(type, member.Property, member.Role))]);

        entity.Subtypes = [.. declarations.SubtypesOf(type).Select(subtype => Build(subtype, built))];
        foreach (var reference in entity.Properties.Where(property => property.Converter is null))
            reference.Target = Build(reference.ItemType, built);
        if (type.IsAbstract && entity.Subtypes.All(subtype => subtype.ClrType.IsAbstract))
            throw Declarations.Error(type.Name, "It is abstract, and no class that derives from it has an RDF class.");
        return entity;

        MemberMap? AtMostOne<TRole>(bool many) =>
            members.Where(member => member.Role is TRole).Select(member => MapNames(type, member.Property, many)).ToList() switch
            {
                [] => null,
                [var only] => only,
                [var first, var second, ..] => throw second.Error($"{first.Name} already has that role."),
            };
    }

    private PropertyMap MapProperty(Type owner, PropertyInfo member, Attribute role)
    {
        var mapping = (RdfPropertyAttribute)role;
        var property = new PropertyMap(owner, member, mapping, PropertyCount++);
        if (property.Converter is null && !declarations.IsMapped(property.ItemType))
            throw property.Error($"{property.ItemType.Name} is neither a supported value, nor a mapped class, nor a collection of those.");
        if (mapping.Inverse && property.Converter is not null && !Names.CanBeHeldBy(property.ItemType))
            throw property.Error("An inverse property holds subjects, so it must be of a mapped class, string, Iri or Uri.");
        return property;
    }
}
