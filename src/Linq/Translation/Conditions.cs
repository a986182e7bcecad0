using System.Collections;
using System.Linq.Expressions;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>A condition on one entity, which may be null (id 0).</summary>
internal sealed class EntityTest(EntityValue entity, string text, Func<QueryRun, int, bool> holds) : Shape(typeof(bool))
{
    public override IEnumerable<Expr> Inputs => [entity.Term];

    public static EntityTest IsNull(EntityValue entity) => new(entity, "== null", (_, id) => id == 0);

    /// <summary>C#'s <c>is</c>, on the object that would be loaded.</summary>
    public static EntityTest Is(EntityValue entity, Type type)
    {
        var declared = entity.Declared;
        return type.IsAssignableFrom(declared.ClrType)
            ? new(entity, "!= null", (_, id) => id != 0)
            : new(entity, $"is {type.Name}", (run, id) => id > 0 && type.IsAssignableFrom(run.Graph.ConcreteType(id, declared)?.ClrType));
    }

    public override Expression Read(RowCompiler row) => row.Call(entity.Term, Type, holds);

    public override string ToString() => $"({entity} {text})";
}

/// <summary>Whether two entities are one, or both null.</summary>
internal sealed class SameEntity(EntityValue left, EntityValue right) : Shape(typeof(bool))
{
    public EntityValue Left => left;

    public EntityValue Right => right;

    /// <summary>Where every name has an object of its own, a single-valued reference still stands for all names of its target.</summary>
    public bool ComparesCliques => left.Via is null != right.Via is null;

    public override IEnumerable<Expr> Inputs => [left.Term, right.Term];

    public override Expression Read(RowCompiler row) => Equal(Name(row, left), Name(row, right));

    public override string ToString() => $"({left} == {right})";

    private Expression Name(RowCompiler row, EntityValue entity) =>
        ComparesCliques ? row.Call(entity.Term, typeof(int), (run, id) => run.Graph.Cliques.Canonical(id)) : row.Id(entity.Term);
}

/// <summary>Whether a sequence has an element.</summary>
internal sealed class AnyValue(Sequence matches) : Shape(typeof(bool))
{
    public Sequence Matches => matches;

    public Expr Exists => field ??= matches.Exists();

    public override IEnumerable<Expr> Inputs => [Exists];

    public override Expression Read(RowCompiler row) => row.Call(Exists, Type, (run, id) => id == run.Context.True);

    public override string ToString() => "Any()";
}

/// <summary>Whether an entity or a value is among those that the query was given: one by one, in lists, or both.</summary>
internal sealed class Membership : Shape
{
    private readonly Compilation _compilation;

    public Membership(Compilation compilation, Expression target, Argument[] items, Argument[] lists, bool byAnyName = false)
        : base(typeof(bool))
    {
        (_compilation, Target, Items, Lists) = (compilation, target, items, lists);
        ByAnyName = byAnyName || compilation.View != GraphView.All || target is EntityValue { Via: not null };
        var (model, byClique, converter) = (compilation.Model, ByAnyName, ValueConverter.For(target.Type));
        Entities = run => new GivenEntities(Given(run, items, lists), byClique, run.Graph, model);
        Values = run => new GivenValues(Given(run, items, lists), converter!, run.Graph);
    }

    public Expression Target { get; }

    public Argument[] Items { get; }

    public Argument[] Lists { get; }

    /// <summary>Whether a given name stands for its whole clique.</summary>
    public bool ByAnyName { get; }

    public Func<QueryRun, GivenEntities> Entities { get; }

    public Func<QueryRun, GivenValues> Values { get; }

    public override IEnumerable<Expr> Inputs => Composites.InputsOf(Target);

    /// <summary>Makes one test of those in a disjunction that look at the same thing, so that a long one is a single lookup.</summary>
    public static List<Expression> Merge(IEnumerable<Expression> alternatives) =>
    [
        .. alternatives.GroupBy(alternative => (alternative as Membership)?.Subject() ?? new object()).Select(same =>
            same.First() is Membership first && same.Cast<Membership>() is var tests
                ? new Membership(
                    first._compilation, first.Target, [.. tests.SelectMany(test => test.Items)],
                    [.. tests.SelectMany(test => test.Lists)], first.ByAnyName)
                : same.First()),
    ];

    public override Expression Read(RowCompiler row)
    {
        var (entities, values) = (Entities, Values);
        return Target is EntityValue entity
            ? row.Call(entity.Term, Type, (run, id) => run.Prepare(entities).Contains(id))
            : row.Call(Target, (run, value) => run.Prepare(values).Contains(value));
    }

    public override string ToString() =>
        Items is [var only] && Lists is [] ? $"({Target} == {only})" : $"({Target} in {string.Join(", ", Lists.Concat(Items).Take(3))})";

    private static List<object?> Given(QueryRun run, Argument[] items, Argument[] lists)
    {
        var given = new List<object?>(items.Length);
        foreach (var item in items)
            given.Add(run.Arguments[item.Index]);
        foreach (var list in lists)
            given.AddRange((run.Arguments[list.Index] as IEnumerable)?.Cast<object?>() ?? []);
        return given;
    }

    private object? Subject() => Target switch
    {
        EntityValue entity => (Path(entity), ByAnyName),
        PropertyValue value => (Path(value.Owner), value.Map),
        TermValue { Term: Variable variable } => variable,
        _ => null,
    };

    private static object Path(EntityValue entity) =>
        entity.Via is var (owner, property) ? (Path(owner), property) : entity.Term as Variable ?? (object)entity;
}
