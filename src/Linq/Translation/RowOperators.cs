using System.Collections.Immutable;
using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Engine.Evaluation;
using Idem.Engine.Expressions;
using Idem.Linq.Reading;

namespace Idem.Linq.Translation;

/// <summary>Joining, ordering and paging. Each keeps the order that LINQ to Objects keeps.</summary>
internal static class RowOperators
{
    /// <summary>The inner rows of each outer row. The inner sequence was opened after the outer one, and may read its variables.</summary>
    public static Sequence SelectMany(this Sequence outer, Sequence inner)
    {
        if (outer.IsOpen && inner.IsOpen && CanBeReordered(outer) && CanBeReordered(inner) && (outer.Order.IsEmpty || !inner.Order.IsEmpty))
        {
            inner = outer.Lead is null ? inner : inner.WithoutLead();
            return new Sequence(outer.Compilation, outer.Start, inner.Element)
            {
                Scans = outer.Scans.AddRange(inner.Scans),
                Filters = outer.Filters.AddRange(inner.Filters),
                Order = outer.Order.IsEmpty ? [] : outer.Order.AddRange(inner.Order),
                OrderIsImplicit = true,
                HasLookup = outer.HasLookup || inner.HasLookup,
                Lead = outer.Lead ?? inner.Lead,
            };
        }

        var each = inner.IsCorrelated ? inner : inner.Then(rows => new Probe(rows, [], []));
        return outer.Then(rows => new Lateral(rows, each.Ordered())) with { Element = inner.Element, UniqueBy = null };

        static bool CanBeReordered(Sequence rows) => rows.Order.IsEmpty || rows.OrderIsImplicit;
    }

    public static Sequence DefaultIfEmpty(this Sequence rows, Expression fallback)
    {
        if (rows.Element is EntityValue { Term: Variable variable } entity && rows.Owns(variable) && Composites.IsNull(fallback))
            return rows.Then(input => new Lateral(Compilation.Unit, input, Optional: true)).Select(entity.At(variable, isOptional: true));

        var marker = rows.Compilation.NewVariable("present");
        var present = new TermValue(new Call(Builtin.Bound, [marker]), typeof(bool));
        return rows.Then(input => new Lateral(Compilation.Unit, new Extend(input, marker, new Constant(Literals.True)), Optional: true))
            .Select(rows.Compilation.AsEntity(Composites.Choose(present, rows.Element, fallback, fallback.Type)));
    }

    /// <summary>A stable sort: the order so far breaks the ties.</summary>
    public static Sequence OrderBy(this Sequence rows, IEnumerable<SortKey> keys) =>
        rows with { Order = rows.Order.InsertRange(0, keys), OrderIsImplicit = false };

    public static Sequence Reverse(this Sequence rows)
    {
        var position = new IdCall("position", (context, _) => context.Intern(Literals.Of(QueryRun.Of(context).NextRowNumber())), []);
        var order = rows.OrderIsImplicit && !rows.Order.IsEmpty ? rows.Order : rows.Order.Add(new SortKey(position));
        return rows with { Order = [.. order.Select(key => key with { Descending = !key.Descending })], OrderIsImplicit = false };
    }

    public static Sequence Skip(this Sequence rows, Expression count)
    {
        var offset = rows.Compilation.Count(count);
        return rows.Then(input => new Slice(input, offset, null));
    }

    public static Sequence Take(this Sequence rows, Expression count) => rows.Take(rows.Compilation.Count(count));

    public static Sequence Take(this Sequence rows, int count) => rows.Take(new Constant(Literals.Of(count)));

    /// <summary>Gives each of some expressions a variable of the sequence's own.</summary>
    public static (Sequence Rows, ImmutableArray<Variable> Variables) Bind(this Sequence rows, ImmutableArray<Expr> values, string hint)
    {
        List<Variable> variables = [];
        foreach (var value in values)
        {
            if (value is Variable own && rows.Owns(own) && !variables.Contains(own))
            {
                variables.Add(own);
                continue;
            }

            var variable = rows.Compilation.NewVariable(hint);
            variables.Add(variable);
            rows = rows.Then(input => new Extend(input, variable, value));
        }

        return (rows, [.. variables]);
    }

    // One slice for Skip and Take lets the sort below it keep only a page.
    private static Sequence Take(this Sequence rows, Expr limit) =>
        rows.Then(input => input is Slice { Limit: null } skipped ? skipped with { Limit = limit } : new Slice(input, null, limit));

    private static IdCall Count(this Compilation compilation, Expression count) =>
        count.Type == typeof(int)
            ? compilation.Function<int>(count, (run, value) => run.Context.Intern(Literals.Of(Math.Max(0, value))))
            : throw Parsing.Untranslatable.Because(count, $"A {count.Type.Name} is not supported here.", "Use Skip and Take with numbers.");
}
