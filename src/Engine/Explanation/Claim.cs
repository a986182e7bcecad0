using Idem.Engine.Explanation.Search;
using Idem.Engine.Facts;

namespace Idem.Engine.Explanation;

/// <summary>A fact under exact names, and how it was come by. Its premises, and the links that join their names, are all older.</summary>
/// <param name="subgoal">What it proves; null for the goal.</param>
/// <param name="fact">The fact.</param>
internal sealed class Claim(Subgoal? subgoal, Fact fact)
{
    /// <summary>What using a link adds to a cost, so that a proof with fewer links wins over one with a few steps less.</summary>
    public const int LinkCost = 4;

    public Subgoal? Subgoal => subgoal;

    public Fact Fact => fact;

    /// <summary>Null if the fact is asserted.</summary>
    public Inference? By { get; init; }

    public Claim[] Premises { get; init; } = [];

    /// <summary>About how many steps its proof has as a tree.</summary>
    public double Cost { get; init; } = 1;

    /// <summary>Whether its proof uses some link.</summary>
    public bool UsesLinks { get; init; }

    /// <summary>The fact under the roots of its names, while it is in a <see cref="ClaimTable"/>.</summary>
    public Fact? Key { get; set; }
}
