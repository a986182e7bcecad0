namespace Idem.Engine.Formats.Reading;

/// <summary>What becomes of a line that is not a statement of N-Triples or N-Quads.</summary>
internal enum TurtleLines
{
    /// <summary>It is an error.</summary>
    Refused,

    /// <summary>The rest is read as Turtle if a good statement of Turtle starts on this line. Otherwise it is an error.</summary>
    IfWellFormed,

    /// <summary>The rest is read as Turtle.</summary>
    Expected,
}

/// <summary>How strictly lines are read.</summary>
/// <param name="AllowsGraphs">Whether a line may have a fourth term.</param>
/// <param name="Turtle">What becomes of other lines.</param>
/// <param name="UsesBase">Whether a relative IRI is a sign of Turtle, and not just a bad IRI in a dump.</param>
internal readonly record struct LineRules(bool AllowsGraphs, TurtleLines Turtle, bool UsesBase = false)
{
    /// <summary>A format that was asked for is enforced. One that a file's name claims only decides how errors are understood.</summary>
    public static LineRules For(RdfFormat? asked, RdfFormat? claimed, bool lenient) => (asked, claimed) switch
    {
        (RdfFormat.NTriples, _) => new(AllowsGraphs: false, TurtleLines.Refused),
        (RdfFormat.NQuads, _) => new(AllowsGraphs: true, TurtleLines.Refused),
        (not null, _) => new(AllowsGraphs: false, TurtleLines.Expected),
        (_, RdfFormat.NTriples or RdfFormat.NQuads) => new(AllowsGraphs: true, TurtleLines.IfWellFormed),
        (_, null) when lenient => new(AllowsGraphs: true, TurtleLines.IfWellFormed, UsesBase: true),
        _ => new(AllowsGraphs: true, TurtleLines.Expected),
    };
}
