using System.Collections.Immutable;
using Idem.Engine.Algebra;
using Idem.Engine.Expressions;

namespace Idem.Sparql.Syntax;

/// <summary>A query, translated to the algebra. For CONSTRUCT and DESCRIBE the columns are the variables that those read.</summary>
internal sealed record ParsedQuery(QueryForm Form, Query Query)
{
    public ImmutableArray<QuadTemplate> Template { get; init; } = [];

    /// <summary>The IRIs and parameters after DESCRIBE.</summary>
    public ImmutableArray<Operand> Described { get; init; } = [];

    public required ParameterUse[] ParameterUses { get; init; }

    /// <summary>The prefixes in force, with which results can be written shorter.</summary>
    public required IReadOnlyDictionary<string, string> Prefixes { get; init; }
}

/// <summary>A quad to build for each solution. A constant blank node stands for a new one each time.</summary>
internal readonly record struct QuadTemplate(Operand Subject, Operand Predicate, Operand Object, Operand? Graph)
{
    public static ImmutableArray<Variable> VariablesOf(IEnumerable<QuadTemplate> quads) =>
        [.. quads.SelectMany(quad => new[] { quad.Subject, quad.Predicate, quad.Object, quad.Graph }).OfType<Variable>().Distinct()];
}
