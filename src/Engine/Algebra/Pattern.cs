using System.Collections.Immutable;
using Idem.Engine.Expressions;

namespace Idem.Engine.Algebra;

/// <summary>
/// An operator of the algebra that SPARQL and LINQ share. Front ends write it as if every copy of every fact were stored;
/// the planner decides which variables stay compact.
/// </summary>
internal abstract record Pattern;

internal sealed record TriplePattern(Operand Subject, Operand Predicate, Operand Object) : Pattern;

internal sealed record PathPattern(Operand Subject, PropertyPath Path, Operand Object) : Pattern;

/// <summary>The join of its parts, in any order. With no parts it is the one empty solution.</summary>
internal sealed record Join(ImmutableArray<Pattern> Parts) : Pattern;

internal sealed record LeftJoin(Pattern Left, Pattern Right, Expr? Condition = null) : Pattern;

/// <summary>
/// Evaluates the right side for each row of the left, in the left's order, with the left's variables bound everywhere in it,
/// also below a <see cref="Project"/>, <see cref="Group"/> or <see cref="Slice"/>. If optional, a row without matches is kept.
/// </summary>
internal sealed record Lateral(Pattern Left, Pattern Right, bool Optional = false) : Pattern;

/// <summary>The rows of each branch in turn.</summary>
internal sealed record Union(ImmutableArray<Pattern> Branches) : Pattern;

internal sealed record Minus(Pattern Left, Pattern Right) : Pattern;

internal sealed record Filter(Pattern Input, Expr Condition) : Pattern;

internal sealed record Extend(Pattern Input, Variable Target, Expr Value) : Pattern;

/// <summary>Rows written in the query; null is UNDEF.</summary>
internal sealed record Values(ImmutableArray<Variable> Variables, ImmutableArray<ImmutableArray<Term?>> Rows) : Pattern;

/// <summary>
/// One row for each term of a list that is given when the query runs; null leaves the variable unbound.
/// </summary>
internal sealed record ListParameter(Variable Target, int Index) : Pattern;

/// <summary>Matches in a named graph.</summary>
internal sealed record InGraph(Operand Name, Pattern Input) : Pattern;

/// <summary>One row for each group. With no keys there is one group, even of no rows. Groups keep the order of their first rows.</summary>
internal sealed record Group(Pattern Input, ImmutableArray<Variable> Keys, ImmutableArray<Aggregate> Aggregates) : Pattern;

/// <summary>A sort key. Without a comparer the order is SPARQL's.</summary>
internal sealed record SortKey(Expr Value, bool Descending = false, IComparer<Term?>? Comparer = null);

/// <summary>A stable sort.</summary>
internal sealed record OrderBy(Pattern Input, ImmutableArray<SortKey> Keys) : Pattern;

internal sealed record Project(Pattern Input, ImmutableArray<Variable> Variables) : Pattern;

/// <summary>The first row for each combination of the keys, or of all variables where there are no keys.</summary>
internal sealed record Distinct(Pattern Input, ImmutableArray<Variable>? Keys = null) : Pattern;

/// <summary>Offset and limit are integers that depend on no variable of the input.</summary>
internal sealed record Slice(Pattern Input, Expr? Offset, Expr? Limit) : Pattern;

/// <summary>SPARQL's EXISTS.</summary>
internal sealed record Exists(Pattern Pattern) : Expr;

/// <summary>A variable's value in the first row of a pattern, which is correlated as a <see cref="Lateral"/>'s right side is.</summary>
internal sealed record Scalar(Pattern Pattern, Variable Value) : Expr;

/// <summary>
/// The rows of an input, in order, whose keys are the same terms as some values; unbound equals unbound. The input is never correlated,
/// and is evaluated at most once. The values read the variables around it.
/// </summary>
internal sealed record Probe(Pattern Input, ImmutableArray<Variable> Keys, ImmutableArray<Expr> Values) : Pattern;

/// <summary>A handle on all the rows of a pattern, which is correlated as the right side of a <see cref="Lateral"/> is.</summary>
internal sealed record Nested(Pattern Pattern, ImmutableArray<Variable> Columns) : Expr;
