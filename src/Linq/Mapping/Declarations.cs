using System.Collections.Immutable;
using System.Reflection;
using Idem.Engine.Terms;

namespace Idem.Linq.Mapping;

/// <summary>What one call of <c>Map</c> said: the class, and for each member the attribute that it stands for.</summary>
internal sealed record ClassDeclaration(Iri Class, IReadOnlyDictionary<string, Attribute> Members);

/// <summary>What the user declared, in code or by attributes, before any of it is checked.</summary>
internal sealed class Declarations(ImmutableDictionary<Type, ClassDeclaration> fluent)
{
    public const BindingFlags OwnMembers = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static InvalidOperationException Error(string place, string reason) => new($"Cannot map {place}. {reason}");

    public static Iri CheckIri(string? iri, string place) =>
        iri is not null && IriResolver.IsAbsolute(iri) && !iri.AsSpan().ContainsAny(TermText.NotInIri)
            ? new Iri(iri)
            : throw Error(place, $"\"{iri}\" is not an absolute IRI, such as http://example.org/name.");

    /// <summary>A type and its bases, the type first.</summary>
    public static IEnumerable<Type> Lineage(Type type)
    {
        for (var at = type; at is not null && at != typeof(object); at = at.BaseType)
            yield return at;
    }

    public Declarations With(Type type, ClassDeclaration declaration) => new(fluent.SetItem(type, declaration));

    public bool IsMapped(Type type) => type.IsClass && (ClassOf(type) is not null || MembersOf(type).Any());

    /// <summary>The RDF class of a type, or else of its nearest base that has one.</summary>
    public Iri? ClassOf(Type type) => Lineage(type).Select(OwnClassOf).FirstOrDefault(iri => iri is not null);

    /// <summary>The mapped properties, inherited ones included, each with the attribute that gives its role.</summary>
    public IEnumerable<(PropertyInfo Property, Attribute Role)> MembersOf(Type type)
    {
        var properties = Lineage(type).SelectMany(owner => owner.GetProperties(OwnMembers)).DistinctBy(property => property.Name);
        foreach (var property in properties)
        {
            if (Lineage(type).Select(owner => OwnRoleOf(owner, property.Name)).FirstOrDefault(role => role is not null) is { } role)
                yield return (property, role);
        }
    }

    /// <summary>The types below this one that have an RDF class of their own, the most derived first and then by name.</summary>
    public IEnumerable<Type> SubtypesOf(Type type)
    {
        if (type.IsSealed)
            return [];

        string? home = type.Assembly.GetName().Name;
        return AppDomain.CurrentDomain.GetAssemblies()
            .Where(assembly => assembly == type.Assembly || assembly.GetReferencedAssemblies().Any(name => name.Name == home))
            .SelectMany(LoadableTypes)
            .Union(fluent.Keys)
            .Where(other => other.IsSubclassOf(type) && !other.ContainsGenericParameters && OwnClassOf(other) is not null)
            .OrderByDescending(other => Lineage(other).Count())
            .ThenBy(other => other.FullName, StringComparer.Ordinal);
    }

    private static IEnumerable<Type> LoadableTypes(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partly)
        {
            return partly.Types.OfType<Type>();
        }
    }

    private Iri? OwnClassOf(Type type) =>
        fluent.GetValueOrDefault(type)?.Class
        ?? (type.GetCustomAttribute<RdfClassAttribute>(inherit: false) is { } attribute ? CheckIri(attribute.Iri, type.Name) : null);

    private Attribute? OwnRoleOf(Type type, string member)
    {
        if (fluent.GetValueOrDefault(type)?.Members.GetValueOrDefault(member) is { } declared)
            return declared;

        // An attribute in a record's header lands on the constructor's parameter.
        var onParameters = type.GetConstructors(OwnMembers)
            .SelectMany(constructor => constructor.GetParameters())
            .Where(parameter => string.Equals(parameter.Name, member, StringComparison.OrdinalIgnoreCase))
            .SelectMany(parameter => parameter.GetCustomAttributes(inherit: false));
        var roles = type.GetProperties(OwnMembers)
            .Where(property => property.Name == member)
            .SelectMany(property => property.GetCustomAttributes(inherit: false))
            .Concat(onParameters)
            .Where(attribute => attribute is RdfIdAttribute or RdfAliasesAttribute or RdfPropertyAttribute)
            .Cast<Attribute>()
            .Distinct()
            .ToList();
        return roles.Count <= 1
            ? roles.FirstOrDefault()
            : throw Error($"{type.Name}.{member}", "It can have only one of [RdfId], [RdfAliases] and [RdfProperty].");
    }
}
