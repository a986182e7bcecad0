using System.Collections.Immutable;
using Idem.Engine.Expressions;

namespace Idem.Engine.Rules;

/// <summary>A rule as written. With no body it states facts. With no head it is a constraint, whose matches are violations.</summary>
/// <param name="Name">What proofs, profiles and errors call it.</param>
/// <param name="Heads">What follows.</param>
/// <param name="Body">What must hold, in any order.</param>
internal sealed record Rule(string Name, ImmutableArray<Atom> Heads, ImmutableArray<Premise> Body)
{
    private string? _text;

    // A changed copy must not inherit the text.
    private Rule(Rule original) => (Name, Heads, Body, Start) = (original.Name, original.Heads, original.Body, original.Start);

    /// <summary>The rule with full IRIs and without its name. It parses back, and two rules with the same text are one rule.</summary>
    public string Text => _text ??= RulePrinter.Print(this);

    /// <summary>Where it begins, if it was read from a text.</summary>
    public (string Source, long Line, long Column)? Start { get; init; }

    /// <summary>How an error about it begins: with its place, and its name if that says more.</summary>
    public string Citation =>
        Start is not var (source, line, column) ? Name
        : Name == $"{source}:{line}" ? $"{Name}:{column}"
        : $"{source}:{line}:{column}: {Name}";

    public bool Equals(Rule? other) => other is not null && Name == other.Name && Heads == other.Heads && Body == other.Body;

    public override int GetHashCode() => HashCode.Combine(Name, Heads, Body);
}

/// <summary>One conjunct of a rule's body.</summary>
internal abstract record Premise;

/// <summary>A triple pattern of variables and constants.</summary>
internal sealed record Atom(Operand Subject, Operand Predicate, Operand Object) : Premise;

/// <summary><c>FILTER(condition)</c>.</summary>
internal sealed record Condition(Expr Test) : Premise;

/// <summary><c>BIND(value AS ?target)</c>. If an atom binds the target too, the two must agree.</summary>
internal sealed record Assignment(Expr Value, Variable Target) : Premise;

/// <summary><c>NOT EXISTS ?locals IN (body)</c>, and <c>NOT atom</c>. Every other variable is bound outside.</summary>
internal sealed record Negation(ImmutableArray<Variable> Locals, ImmutableArray<Premise> Body) : Premise;

/// <summary><c>AGGREGATE(body ON ?keys BIND f(e) AS ?v)</c>. Only the keys and the targets are seen outside.</summary>
internal sealed record Aggregation(ImmutableArray<Premise> Body, ImmutableArray<Variable> Keys, ImmutableArray<Aggregate> Aggregates)
    : Premise;
