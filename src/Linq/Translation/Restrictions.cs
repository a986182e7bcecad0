using System.Collections.Immutable;
using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Linq.Mapping;
using Idem.Linq.Parsing;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>
/// <c>Where</c>. A condition that an index can answer becomes triple patterns, and an equality with the outer query a hash lookup.
/// </summary>
internal static class Restrictions
{
    public static Sequence Where(this Sequence rows, params IEnumerable<Expression> conditions)
    {
        var conjuncts = conditions.SelectMany(condition => Chains.OperandsOf(condition, ExpressionType.AndAlso))
            .Where(condition => condition is not ConstantExpression { Value: true })
            .ToLookup(condition => rows.Reads(condition).Outer);
        rows = conjuncts[false].Aggregate(rows, (kept, condition) => kept.Indexed(condition) ?? kept.Tested(condition));

        List<Expression> correlated = [];
        foreach (var condition in conjuncts[true])
        {
            if (rows.Indexed(condition) is { } indexed)
                rows = indexed;
            else
                correlated.Add(condition);
        }

        var sides = correlated.Select(condition => (Condition: condition, Sides: rows.SidesOf(condition))).ToList();
        if (sides.Exists(equality => equality.Sides is not null) && !rows.IsCorrelated)
        {
            var keys = sides.Select(equality => equality.Sides).OfType<(Expression Own, Expression Outer)>().ToList();
            rows = rows.WithKeys(
                [.. keys.Select(key => rows.Compilation.Key(key.Own))], [.. keys.Select(key => rows.Compilation.Key(key.Outer))]);
            correlated = [.. sides.Where(equality => equality.Sides is null).Select(equality => equality.Condition)];
        }

        return correlated.Aggregate(rows, Tested);
    }

    /// <summary>The rows whose keys are the same terms as some values of the outer query.</summary>
    public static Sequence WithKeys(this Sequence rows, ImmutableArray<Expr> keys, ImmutableArray<Expr> values)
    {
        if (rows.IsCorrelated || keys.SelectMany(rows.Compilation.VariablesOf).Any(variable => !rows.Owns(variable)))
            return keys.Zip(values).Aggregate(rows, (kept, pair) => kept.Keep(new IdCall("same", AreSame, [pair.First, pair.Second])));

        var (keyed, variables) = rows.WithoutOrder().Bind(keys, "key");
        return keyed.Then(input => new Probe(input, variables, values)) with { Order = rows.Order, OrderIsImplicit = rows.OrderIsImplicit };

        static int AreSame(QueryContext context, ReadOnlySpan<int> ids) => ids[0] == ids[1] ? context.True : context.False;
    }

    /// <summary>Whether there is an element. <c>p.Knows.Any(k => k == q)</c> needs no search: it is one triple.</summary>
    public static AnyValue Any(this Sequence rows)
    {
        if (rows is { IsOpen: true, Lead: null, Scans: [TriplePattern link], Element: EntityValue { Bound: { } item } } && rows.Owns(item)
            && rows.Filters.SkipWhile(IsResourceTest).ToList() is [Call { Function: Builtin.SameTerm, Arguments: var pair }]
            && pair.Remove(item) is [Variable other])
        {
            rows =
                rows with { Scans = [link.Subject == item ? link with { Subject = other } : link with { Object = other }], Filters = [] };
        }

        return new AnyValue(rows);

        static bool IsResourceTest(Expr filter) =>
            filter is Call { Function: Builtin.Not, Arguments: [Call { Function: Builtin.IsLiteral }] };
    }

    private static Sequence Tested(this Sequence rows, Expression condition) => rows.Keep(rows.Compilation.Condition(condition));

    private static (bool Own, bool Outer) Reads(this Sequence rows, Expression value)
    {
        var variables = Composites.InputsOf(value).SelectMany(rows.Compilation.VariablesOf).ToList();
        return (variables.Exists(rows.Owns), !variables.TrueForAll(rows.Owns));
    }

    /// <summary>The sides of an equality, if one reads only the sequence and the other only the query around it.</summary>
    private static (Expression Own, Expression Outer)? SidesOf(this Sequence rows, Expression condition)
    {
        (Expression Left, Expression Right)? sides = condition switch
        {
            SameEntity same when rows.Compilation.View != GraphView.All || !same.ComparesCliques => (same.Left, same.Right),
            BinaryExpression { NodeType: ExpressionType.Equal } equal
                when ValueConverter.For(equal.Left.Type) is { } type && type == ValueConverter.For(equal.Right.Type) =>
                    (equal.Left, equal.Right),
            _ => null,
        };
        return sides is not var (left, right) ? null : (rows.Reads(left), rows.Reads(right)) switch
        {
            ((true, false), (false, true)) => (left, right),
            ((false, true), (true, false)) => (right, left),
            _ => null,
        };
    }

    private static Sequence? Indexed(this Sequence rows, Expression condition) => !rows.IsOpen ? null : condition switch
    {
        Membership membership => rows.LookUp(membership) is { } found ? found with { HasLookup = true } : null,
        SameEntity { Left.Bound: { } left, Right.Bound: { } right } => rows.Keep(new Call(Builtin.SameTerm, [left, right])),
        SameEntity same => (rows.Linked(same.Left, same.Right) ?? rows.Linked(same.Right, same.Left))?.Tested(same),
        AnyValue { Matches: { IsOpen: true } matches } => rows.Related(matches),
        _ => null,
    };

    private static Sequence? Linked(this Sequence rows, EntityValue reference, EntityValue target) =>
        target.Bound is { } value && reference.Via is var (owner, property) && rows.Reach(owner) is var (reached, subject)
            ? reached.Scan(Sources.Link(subject, property, value))
            : null;

    private static Sequence? Related(this Sequence rows, Sequence matches)
    {
        var compilation = rows.Compilation;
        if (matches is { Scans: [TriplePattern link], Filters: [], Lead: null } && !compilation.VariablesOf(link).Exists(matches.Owns))
            return rows.Scan(link);

        bool canLead = rows.Lead is null && (matches.HasLookup || matches.Lead is not null);
        return canLead && compilation.Outside(matches.Ordered(), matches.Start).ToList() is [var only] && rows.Owns(only)
            && matches.Scans.Exists(scan => scan is TriplePattern or PathPattern && compilation.VariablesOf(scan).Contains(only))
            ? rows with { Lead = (matches, only) }
            : null;
    }

    // No triple says that something is absent, so a lookup is right only as long as it is not for null or for the default.
    private static Sequence? LookUp(this Sequence rows, Membership membership)
    {
        var compilation = rows.Compilation;
        var (entities, values) = (membership.Entities, membership.Values);
        switch (membership.Target)
        {
            case EntityValue entity when entity.Via is not null || compilation.View != GraphView.All || !membership.ByAnyName:
                return rows.Reach(entity) is var (reached, variable)
                    && (!entity.IsOptional || compilation.Assume(membership, run => !run.Prepare(entities).Contains(0)))
                    ? reached.Keep(compilation.IsListed(variable, run => run.Prepare(entities).ToTerms()))
                    : null;

            case PropertyValue { Owner: var owner, Map: var property }:
                if (rows.Reach(owner) is not var (owned, subject)
                    || !compilation.Assume(
                        membership, run => !run.Prepare(values).Contains(null) && !run.Prepare(values).Contains(property.Default)))
                {
                    return null;
                }

                var (read, value) = owned.Read(subject, property);
                return read.Keep(compilation.IsListed(value, TermsOf(property, values)));

            case TermValue { Term: Variable item, Source: { } collection } when rows.Owns(item):
                return rows.Keep(compilation.IsListed(item, TermsOf(collection, values)));

            default:
                return null;
        }
    }

    private static Func<QueryRun, List<Term?>> TermsOf(PropertyMap property, Func<QueryRun, GivenValues> values) =>
        run => run.Graph[property].TermsFor(run.Prepare(values).Values);
}
