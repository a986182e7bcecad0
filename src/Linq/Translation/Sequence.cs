using System.Collections.Immutable;
using System.Linq.Expressions;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;

namespace Idem.Linq.Translation;

/// <summary>
/// A LINQ sequence in the making: rows of the algebra, and the element that each row stands for. It starts <em>open</em>, as a join
/// that the planner may order freely and that conditions may add triple patterns to. An operator that needs its input as a whole
/// or in order closes it.
/// </summary>
/// <param name="Compilation">The query that it is part of.</param>
/// <param name="Start">The number of its first variable. Lower ones belong to the query around it.</param>
/// <param name="Element">An expression whose leaves are <see cref="Shape"/>s.</param>
internal sealed record Sequence(Compilation Compilation, int Start, Expression Element)
{
    /// <summary>The parts of the join, while it is open.</summary>
    public ImmutableList<Pattern> Scans { get; init; } = [];

    /// <summary>The rows, once it is closed. They are built late, since clauses after a grouping still add aggregates to it.</summary>
    public Func<Pattern>? Closed { get; init; }

    public ImmutableList<Expr> Filters { get; init; } = [];

    /// <summary>A sort that is put off until something can observe it.</summary>
    public ImmutableList<SortKey> Order { get; init; } = [];

    /// <summary>Whether the order is only that of a loaded collection, which never has ties, and was not asked for.</summary>
    public bool OrderIsImplicit { get; init; }

    /// <summary>Whether a condition lets the planner start from a few given terms.</summary>
    public bool HasLookup { get; init; }

    /// <summary>An <c>Any</c> on a variable whose own condition is a lookup, and from which the search can therefore start.</summary>
    public (Sequence Matches, Variable Link)? Lead { get; init; }

    /// <summary>A variable that differs in every row.</summary>
    public Variable? UniqueBy { get; init; }

    /// <summary>The path that a <c>ThenInclude</c> continues.</summary>
    public ImmutableArray<string> LastInclude { get; init; } = [];

    public bool IsOpen => Closed is null;

    public bool IsCorrelated => Compilation.Outside(Ordered(), Start).Any();

    /// <summary>One row.</summary>
    public static Sequence Of(Compilation compilation, Expression element) =>
        new(compilation, compilation.VariableCount, element) { Closed = () => Compilation.Unit };

    public bool Owns(Variable variable) => Compilation.NumberOf(variable) >= Start;

    public Sequence Scan(Pattern pattern) => this with { Scans = Scans.Add(pattern) };

    public Sequence Keep(Expr condition) => this with { Filters = Filters.Add(condition) };

    public Sequence Select(Expression element) => this with { Element = element };

    /// <summary>Applies an operator to the rows in their order.</summary>
    public Sequence Then(Func<Pattern, Pattern> apply) =>
        new(Compilation, Start, Element) { Closed = () => apply(Ordered()), UniqueBy = UniqueBy };

    public Sequence WithoutOrder() => this with { Order = [] };

    /// <summary>Turns the lead into a plain condition.</summary>
    public Sequence WithoutLead() => Lead is { } lead ? (this with { Lead = null }).Keep(lead.Matches.Exists()) : this;

    public Pattern Ordered() => Order.IsEmpty ? Rows(standsAlone: false) : new OrderBy(Rows(standsAlone: false), [.. Order]);

    /// <summary>True if there is a row.</summary>
    public Expr Exists()
    {
        var rows = Rows(standsAlone: false);
        return Compilation.Subquery(
            Compilation.Outside(rows, Start).Any()
                ? rows
                : new Slice(rows, null, new Constant(Literals.Of(1))), Start, found => new Exists(found));
    }

    /// <summary>The value of an expression in the first row.</summary>
    public Expr Scalar(Expr value)
    {
        var variable = value as Variable is { } own && Owns(own) ? own : Compilation.NewVariable("value");
        var rows = ReferenceEquals(variable, value) ? Ordered() : new Extend(Ordered(), variable, value);
        return Compilation.Subquery(rows, Start, found => new Scalar(found, variable));
    }

    // A lead lists every entity that satisfies it, which pays only where that is done once and nothing better is at hand.
    private Pattern Rows(bool standsAlone)
    {
        if (Lead is var (matches, link))
        {
            var plain = this with { Lead = null };
            return !HasLookup && (standsAlone || !Compilation.Outside(plain.Rows(standsAlone), Start).Any())
                ? plain.Scan(new Distinct(new Project(matches.Rows(standsAlone: true), [link]))).Rows(standsAlone)
                : WithoutLead().Rows(standsAlone);
        }

        var rows = Closed?.Invoke() ?? (Scans is [var only] ? only : new Join([.. Scans]));
        return Filters.IsEmpty ? rows : new Filter(rows, Filters is [var one] ? one : new Call(Builtin.And, [.. Filters]));
    }
}
