using System.Collections.Immutable;

namespace Idem.Engine.Expressions;

/// <summary>An expression of SPARQL, of a rule or of a translated LINQ query. Its value is a term, or null for an error.</summary>
internal abstract record Expr;

/// <summary>What may stand in a triple pattern or an atom.</summary>
internal abstract record Operand : Expr;

internal sealed record Variable(string Name) : Operand
{
    public override string ToString() => $"?{Name}";
}

internal sealed record Constant(Term Term) : Operand
{
    public override string ToString() => Term.ToString();
}

/// <summary>A constant that is given when the query runs, so that one plan serves every value. It may be unbound.</summary>
internal sealed record Parameter(int Index) : Operand
{
    public override string ToString() => $"${Index}";
}

/// <summary>
/// An operator or builtin function. The logical and arithmetic operators take any number of arguments, from left to right,
/// so long chains stay flat.
/// </summary>
internal sealed record Call(Builtin Function, ImmutableArray<Expr> Arguments) : Expr;

/// <summary>A function named by an IRI: a cast, or one that the host registered.</summary>
internal sealed record NamedCall(Iri Function, ImmutableArray<Expr> Arguments) : Expr;

/// <summary>A pure function supplied by a front end. Unlike a builtin, it is also called with unbound arguments.</summary>
internal delegate Term? NativeFunction(ReadOnlySpan<Term?> arguments);

/// <summary>A call of a <see cref="NativeFunction"/>; the name is for printed plans.</summary>
internal sealed record NativeCall(string Name, NativeFunction Function, ImmutableArray<Expr> Arguments) : Expr;
