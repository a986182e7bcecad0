using System.Collections.Immutable;
using Idem.Engine.Algebra;

namespace Idem.Sparql.Syntax;

/// <summary>One operation of an update request. Wherever a graph is named, null is the default graph.</summary>
internal abstract record UpdateOperation
{
    /// <summary>Where the operation starts, as <c>source:line:column</c>.</summary>
    public string Place { get; init; } = "";

    /// <summary>Whether a failure is passed over.</summary>
    public bool IsSilent { get; init; }

    public IdemException Failure(string reason, Exception? cause = null) => new($"{Place}: {reason}", cause);
}

internal sealed record InsertData(ImmutableArray<QuadTemplate> Quads) : UpdateOperation;

internal sealed record DeleteData(ImmutableArray<QuadTemplate> Quads) : UpdateOperation;

/// <summary>DELETE and INSERT with a WHERE clause, whose columns are the variables of the templates.</summary>
internal sealed record Modify(ImmutableArray<QuadTemplate> Delete, ImmutableArray<QuadTemplate> Insert, Query Where) : UpdateOperation;

internal sealed record Load(Iri Source, Iri? Graph) : UpdateOperation;

internal sealed record Create(Iri Graph) : UpdateOperation;

/// <summary>CLEAR or DROP of one graph. They are the same, since a graph exists only while it holds a triple.</summary>
internal sealed record Clear(Iri? Graph) : UpdateOperation;

/// <summary>CLEAR or DROP, with NAMED or ALL.</summary>
internal sealed record ClearNamed(bool AndDefault) : UpdateOperation;

/// <summary>ADD clears neither graph, COPY clears the target, and MOVE both.</summary>
internal sealed record Transfer(Iri? Source, Iri? Target, bool ClearsTarget, bool ClearsSource) : UpdateOperation;
