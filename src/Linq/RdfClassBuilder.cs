using System.Collections;
using System.Linq.Expressions;
using System.Reflection;
using Idem.Linq.Mapping;

namespace Idem;

/// <summary>Maps classes in code, where attributes are not wanted.</summary>
public static class GraphMapping
{
    /// <summary>Maps <typeparamref name="T"/> to an RDF class. What is said here overrides the attributes of the same members.</summary>
    /// <exception cref="InvalidOperationException">An IRI or a member is not valid.</exception>
    public static KnowledgeGraphOptions Map<T>(
        this KnowledgeGraphOptions options, string classIri, Action<RdfClassBuilder<T>>? members = null)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(options);
        var builder = new RdfClassBuilder<T>();
        members?.Invoke(builder);
        var declaration = new ClassDeclaration(Declarations.CheckIri(classIri, typeof(T).Name), builder.Members);
        options.Extensions[typeof(Model)] = Model.Of(options).With(typeof(T), declaration);
        return options;
    }
}

/// <summary>Maps the members of <typeparamref name="T"/>. Each method does what the attribute of the same name does.</summary>
public sealed class RdfClassBuilder<T>
    where T : class
{
    internal RdfClassBuilder()
    {
    }

    internal Dictionary<string, Attribute> Members { get; } = [];

    /// <summary>Names the member that holds the entity's canonical name.</summary>
    public RdfClassBuilder<T> Id(Expression<Func<T, object?>> member) => Declare(member, new RdfIdAttribute());

    /// <summary>Names the collection that lists every name of the entity.</summary>
    public RdfClassBuilder<T> Aliases(Expression<Func<T, IEnumerable?>> member) => Declare(member, new RdfAliasesAttribute());

    /// <summary>Maps a member to the objects of an RDF property; with a language, to its strings in that language.</summary>
    public RdfClassBuilder<T> Property(Expression<Func<T, object?>> member, string iri, string? language = null) =>
        Declare(member, new RdfPropertyAttribute(iri) { Language = language });

    /// <summary>Maps a member to the subjects that have the entity as a value of an RDF property.</summary>
    public RdfClassBuilder<T> InverseProperty(Expression<Func<T, object?>> member, string iri) =>
        Declare(member, new RdfPropertyAttribute(iri) { Inverse = true });

    private RdfClassBuilder<T> Declare(LambdaExpression member, Attribute role)
    {
        ArgumentNullException.ThrowIfNull(member);
        var body = member.Body is UnaryExpression { NodeType: ExpressionType.Convert } boxing ? boxing.Operand : member.Body;
        if (body is not MemberExpression { Member: PropertyInfo property, Expression: ParameterExpression })
            throw Declarations.Error(typeof(T).Name, $"'{member}' must name one of its properties, as in x => x.Name.");

        string place = $"{typeof(T).Name}.{property.Name}";
        if (role is RdfPropertyAttribute mapping)
            Declarations.CheckIri(mapping.Iri, place);
        return Members.TryAdd(property.Name, role) ? this : throw Declarations.Error(place, "It is mapped twice.");
    }
}
