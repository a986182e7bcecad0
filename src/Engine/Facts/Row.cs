namespace Idem.Engine.Facts;

/// <summary>
/// A fact with two lifetimes. It is <em>stored</em>, that is part of the rewritten closure, from its birth until a version ends it.
/// It may also be <em>asserted</em>, and stays so when a merge outdates it: one row serves the explicit view too.
/// </summary>
/// <remarks>
/// <code>
/// State:  | 0 | successor | dated | asserted | the version that ended it: 28 |
/// </code>
/// A row of zeros is a gap that no view shows.
/// </remarks>
internal struct Row
{
    /// <summary>The end of a row that has not ended, and the mask of that field.</summary>
    public const int Forever = (1 << 28) - 1;

    public const int Asserted = 1 << 28;

    /// <summary>The assertion began after the row's birth, or has ended. Its dates are in a side column.</summary>
    public const int Dated = 1 << 29;

    /// <summary>An earlier row holds the same fact, and old snapshots may need it.</summary>
    public const int Successor = 1 << 30;

    public Fact Fact;
    public int State;

    public readonly bool IsStored => (State & Forever) == Forever;

    /// <summary>A gap, or a row that was rolled back.</summary>
    public readonly bool NeverExisted => (State & ~Successor) == 0;
}

/// <summary>Which lifetime of a row a lookup goes by.</summary>
internal enum Layer
{
    /// <summary>The closure, under representatives.</summary>
    Stored,

    /// <summary>The asserted triples that reasoning reads, as written.</summary>
    Asserted,
}
