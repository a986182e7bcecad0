namespace Idem;

/// <summary>Which facts a query or an export sees.</summary>
public enum GraphView
{
    /// <summary>The closure: everything asserted or inferred, under every name.</summary>
    All,

    /// <summary>The asserted triples exactly as written, without equality.</summary>
    Explicit,

    /// <summary>The closure without the asserted triples.</summary>
    Implicit,

    /// <summary>The closure with each clique once, under its canonical name. Constants still match through any member.</summary>
    Entities,

    /// <summary>The facts of <see cref="Entities"/> that no asserted triple states under any names.</summary>
    ImplicitEntities,
}
