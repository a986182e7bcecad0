using System.Collections.Immutable;
using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;
using Remotion.Linq.Clauses.Expressions;

namespace Idem.Linq.Translation;

/// <summary><c>Include</c> and <c>ThenInclude</c>. They change no row: they mark the entity, and its loader follows the marks.</summary>
internal static class Includes
{
    public static Sequence Add(Sequence rows, Operator call, Func<Expression, Expression[], Expression> apply)
    {
        if (rows.Element is not EntityValue entity)
            throw Untranslatable.Because(
                call.ToString(), "Its source is not a sequence of entities.", "Put the Include before the Select.");

        var lambda = call.Arguments[0] is ConstantExpression ? null : QueryParser.LambdaOf(call.Arguments[0]);
        var added = lambda is null ? [.. ((string)((ConstantExpression)call.Arguments[0]).Value!).Split('.')] : PathOf(lambda);
        var path = call.Name == nameof(QueryOperators.ThenInclude) ? rows.LastInclude.AddRange(added) : added;
        var steps = Resolve(entity.Declared, path, call.Arguments[0]);
        var filter = lambda?.Body is not SubQueryExpression ? null
            : added.Length == 1 ? Filter(rows.Compilation, steps[^1], owner => apply(lambda, [owner]))
            : throw Untranslatable.Because(lambda, "A filtered Include takes one step.", "Use ThenInclude for the last one.");
        return rows with { Element = entity.Including(entity.Includes.With(path.AsSpan(), filter)), LastInclude = path };
    }

    /// <summary>The members that a lambda goes through, past any casts and filters.</summary>
    public static ImmutableArray<string> PathOf(LambdaExpression lambda)
    {
        return Walk(lambda.Body) is [_, ..] path ? path : throw Failure();

        ImmutableArray<string> Walk(Expression? node) => node switch
        {
            ParameterExpression when node == lambda.Parameters[0] => [],
            MemberExpression member => Walk(member.Expression).Add(member.Member.Name),
            UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs } cast => Walk(cast.Operand),
            SubQueryExpression filtered => Walk(filtered.QueryModel.MainFromClause.FromExpression),
            _ => throw Failure(),
        };

        InvalidOperationException Failure() => Untranslatable.Because(lambda, "It is not a path of members.", "Write it as x => x.Member.");
    }

    /// <summary>The property for each step, which may be one that only a subtype has.</summary>
    public static List<PropertyMap> Resolve(EntityType start, ImmutableArray<string> path, Expression written)
    {
        List<PropertyMap> steps = [];
        foreach (string name in path)
        {
            var type = steps is [] ? start : steps[^1].Target;
            steps.Add(type?.Subtypes.Prepend(type).Select(candidate => candidate.Property(name))
                .FirstOrDefault(property => property is not null)
                ?? throw Untranslatable.Because(
                    written, $"{(object?)type ?? steps[^1]} has no mapped property {name}.", "Name a property that has [RdfProperty]."));
        }

        return steps;
    }

    private static Func<QueryRun, int, List<int>> Filter(
        Compilation compilation, PropertyMap collection, Func<EntityValue, Expression> select)
    {
        var owner = compilation.NewVariable("owner");
        var written = select(new EntityValue(owner, compilation.Model[collection.Owner], owner.Name));
        var members = written is SequenceValue items ? items.Open() : null;
        if (members?.Element is not EntityValue { Bound: { } member } entity || entity.Declared != collection.Target)
        {
            throw Untranslatable.Because(
                written, "An Include can filter, order and page a collection of references, but not change its items.",
                "Use ThenInclude or Select.");
        }

        var rows = new Lateral(new Extend(Compilation.Unit, owner, new Parameter(0)), members.Ordered());
        var plan = new PreparedPlan(new Query(rows, [member], new Dataset(compilation.View)), compilation.Lists);
        return (run, id) =>
        {
            List<int> found = [];
            var cursor = plan.Start(run.Branch(), run.Graph.Closure.Terms[id]);
            while (cursor.MoveNext())
                found.Add(cursor.Id(0));
            run.Graph.FactsTouched += cursor.FactsTouched;
            return found;
        };
    }
}
