using Idem.Engine.Equality;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Plans;
using Idem.Engine.Reasoning.Programs;

namespace Idem.Engine.Explanation.Search;

/// <summary>
/// Hands each match over representatives to a callback, which returns true to stop. It passes over the copies of the axioms.
/// </summary>
internal sealed class RuleMatcher : Matcher
{
    private Slots[] _atoms = [];
    private Func<bool> _onMatch = () => true;

    public RuleMatcher(RuleProgram program, FactView facts, Cliques cliques, CancellationToken cancellation)
        : base(program.Terms, program.Spellings, program.Options.Equality) => Look(facts, facts.Limit, cliques, cancellation);

    /// <summary>True if the callback stopped the search.</summary>
    public bool Find(Shape shape, int[] constants, Plan plan, Fact pivot, Func<bool> onMatch)
    {
        (_atoms, _onMatch) = (shape.Body.Atoms, onMatch);
        return Run(plan, constants, shape.Registers, pivot);
    }

    public override bool Conclude(Fact head)
    {
        foreach (var atom in _atoms)
        {
            if (atom.Read(Registers) is var fact && Cliques.Rewrite(fact) != fact)
                return false;
        }

        return _onMatch();
    }
}
