using System.Linq.Expressions;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>
/// Something that a row supplies. A translated expression is still a C# expression tree, with these for leaves;
/// it is compiled into a function of the engine where the engine needs its value, and into the shaper otherwise.
/// </summary>
internal abstract class Shape(Type type) : Leaf(type)
{
    /// <summary>The terms of the row that it is computed from.</summary>
    public abstract IEnumerable<Expr> Inputs { get; }

    /// <summary>The code that reads it. That may give null even for a value type.</summary>
    public abstract Expression Read(RowCompiler row);

    public abstract override string ToString();
}

/// <summary>A value that the row holds as a term.</summary>
/// <param name="term">The term.</param>
/// <param name="type">The type of the value.</param>
/// <param name="source">The collection that it is an item of, if the term is as the graph spells it.</param>
internal sealed class TermValue(Expr term, Type type, PropertyMap? source = null) : Shape(type)
{
    public Expr Term => term;

    public PropertyMap? Source => source;

    public ValueConverter Converter { get; } = source?.Converter ?? ValueConverter.For(type)!;

    public override IEnumerable<Expr> Inputs => [term];

    public override Expression Read(RowCompiler row) => row.Call(term, Type, Decoder(Converter));

    public override string ToString() => (term as Variable)?.Name ?? "(sub-query)";

    private static Func<QueryRun, int, object?> Decoder(ValueConverter converter) => (run, id) => run.Decode(id, converter);
}

/// <summary>An entity, or null where the term is unbound.</summary>
/// <param name="term">Its name.</param>
/// <param name="declared">The type that it was reached as. Its object is of this type or one below.</param>
/// <param name="text">How it is written in messages and plans.</param>
/// <param name="type">Its type in the expression, where a cast has changed that.</param>
internal sealed class EntityValue(Expr term, EntityType declared, string text, Type? type = null) : Shape(type ?? declared.ClrType)
{
    public Expr Term => term;

    public EntityType Declared => declared;

    public bool IsOptional { get; init; }

    public IncludeTree Includes { get; init; } = IncludeTree.None;

    /// <summary>The single-valued reference that leads to it.</summary>
    public (EntityValue Owner, PropertyMap Property)? Via { get; init; }

    /// <summary>Its variable, if that is bound in every row and so can stand in a triple pattern.</summary>
    public Variable? Bound => IsOptional ? null : term as Variable;

    public override IEnumerable<Expr> Inputs => [term];

    public EntityValue As(Type cast) => new(term, declared, text, cast) { IsOptional = IsOptional, Includes = Includes, Via = Via };

    public EntityValue At(Expr other, bool isOptional) => new(other, declared, text, Type) { IsOptional = isOptional, Includes = Includes };

    public EntityValue Including(IncludeTree includes) =>
        new(term, declared, text, Type) { IsOptional = IsOptional, Includes = includes, Via = Via };

    public EntityValue Follow(PropertyMap reference, Compilation compilation)
    {
        if (!compilation.References.TryGetValue(term, out var followed))
            compilation.References[term] = followed = [];
        if (!followed.TryGetValue(reference, out var target))
            followed[reference] = target =
                new IdCall(reference.Name, (context, ids) => QueryRun.Of(context).Graph[reference].Choose(ids[0]), [term]);
        return new EntityValue(target, reference.Target!, $"{text}.{reference.Name}")
        {
            IsOptional = true,
            Includes = Includes[reference.Name],
            Via = (this, reference),
        };
    }

    public override Expression Read(RowCompiler row)
    {
        row.RequireClient(this, "Only its mapped members can be read, and it can only be compared with another entity or with null.");
        var (mapped, includes) = (declared, Includes);
        return row.Call(term, Type, (run, id) => run.Objects.Load(id, mapped, includes, run));
    }

    public override string ToString() => text;
}

/// <summary>A single-valued member that holds a value.</summary>
internal sealed class PropertyValue(EntityValue owner, PropertyMap property) : Shape(property.Type)
{
    public EntityValue Owner => owner;

    public PropertyMap Map => property;

    public override IEnumerable<Expr> Inputs => [owner.Term];

    public override Expression Read(RowCompiler row) => row.Call(owner.Term, Type, Reader(property));

    public override string ToString() => $"{owner}.{property.Name}";

    private static Func<QueryRun, int, object?> Reader(PropertyMap property) => (run, id) => run.Graph[property].Value(id);
}

/// <summary>An entity's id, or the list of its aliases.</summary>
internal sealed class NameValue(EntityValue owner, MemberMap member) : Shape(member.Type)
{
    public EntityValue Owner => owner;

    public MemberMap Member => member;

    public bool IsId => member.Collection is null;

    public override IEnumerable<Expr> Inputs => [owner.Term];

    public override Expression Read(RowCompiler row) => row.Call(owner.Term, Type, Reader(member));

    public override string ToString() => $"{owner}.{member.Name}";

    private static Func<QueryRun, int, object?> Reader(MemberMap member) => member.Collection is { } collection
        ? (run, id) => collection.Create(run.Graph.AliasesOf(id, member.ItemType))
        : (run, id) => run.Graph.NameOf(id, member.Type);
}

/// <summary>A collection or a sub-query. Each use of it gets rows with variables of their own.</summary>
internal class SequenceValue(Type type, Func<string, Sequence> open, Func<string> describe) : Shape(type)
{
    private (Expr Handle, Func<QueryRun, int[], object?> Shaper)? _inEngine;

    public override IEnumerable<Expr> Inputs => [InEngine().Handle];

    /// <param name="itemName">What to call its variable in plans.</param>
    public Sequence Open(string itemName = "x") => open(itemName);

    public virtual SequenceValue As(Type cast) => new(cast, open, describe);

    public override Expression Read(RowCompiler row) =>
        ReadAs(row, CollectionType.For(Type) ?? throw Untranslatable.Because(this, $"A {Type.Name} cannot be made here."), Type);

    public override string ToString() => describe();

    protected Expression ReadAs(RowCompiler row, CollectionType collection, Type result)
    {
        var (handle, shaper) = row.IsOnClient ? Projection.Nest(Open()) : InEngine();
        return row.Call(handle, result, (run, id) => collection.Create(run.Shape(id, shaper)));
    }

    /// <summary>The list as an argument of a function of the engine, such as <c>SequenceEqual</c>. It loads no object.</summary>
    private (Expr Handle, Func<QueryRun, int[], object?> Shaper) InEngine() =>
        _inEngine ??= Open() is var rows && PureMethods.RunsInEngine(rows.Element)
            ? Projection.Nest(rows)
            : throw Untranslatable.Because(this, "A collection of entities can only be used through the operators that are translated.");
}

/// <summary>What <c>GetType()</c> gives for an entity.</summary>
internal sealed class EntityClass(EntityValue entity) : Shape(typeof(Type))
{
    public override IEnumerable<Expr> Inputs => [entity.Term];

    public override Expression Read(RowCompiler row) => row.Call(entity.Term, Type, Reader(entity.Declared));

    public override string ToString() => $"{entity}.GetType()";

    private static Func<QueryRun, int, Type?> Reader(EntityType declared) =>
        (run, id) => id > 0 ? run.Graph.ConcreteType(id, declared)?.ClrType : null;
}
