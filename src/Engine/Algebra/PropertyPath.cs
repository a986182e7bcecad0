using System.Collections.Immutable;

namespace Idem.Engine.Algebra;

/// <summary>A property path of SPARQL 1.1, section 9.</summary>
internal abstract record PropertyPath;

internal sealed record LinkPath(Iri Predicate) : PropertyPath;

internal sealed record InversePath(PropertyPath Path) : PropertyPath;

internal sealed record SequencePath(ImmutableArray<PropertyPath> Steps) : PropertyPath;

internal sealed record AlternativePath(ImmutableArray<PropertyPath> Choices) : PropertyPath;

/// <summary><c>?</c> allows zero steps, <c>+</c> many, and <c>*</c> both.</summary>
internal sealed record RepeatedPath(PropertyPath Path, bool AllowsZero, bool AllowsMany) : PropertyPath;

/// <summary>One forward step along any predicate but these.</summary>
internal sealed record NegatedPath(ImmutableArray<Iri> Excluded) : PropertyPath;
