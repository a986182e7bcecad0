using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;

namespace Idem.Engine.Evaluation;

/// <summary>A front end's function on ids, so that nothing need be decoded. Its arguments are exact, and 0 is unbound.</summary>
internal delegate int IdFunction(QueryContext context, ReadOnlySpan<int> arguments);

/// <summary>An <see cref="IdFunction"/> with any number of results.</summary>
internal delegate void IdListFunction(QueryContext context, ReadOnlySpan<int> arguments, List<int> results);

/// <summary>A call of an <see cref="IdFunction"/>; the name is for printed plans.</summary>
internal sealed record IdCall(string Name, IdFunction Function, ImmutableArray<Expr> Arguments) : Expr;

/// <summary>One row for each result of a function, in order. The arguments read the variables around it.</summary>
internal sealed record IdRows(string Name, Variable Target, IdListFunction Function, ImmutableArray<Expr> Arguments) : Pattern;
