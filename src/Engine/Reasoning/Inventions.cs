using System.Text;
using Idem.Engine.Facts;
using Idem.Engine.Reasoning.Programs;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning;

/// <summary>
/// Stops a rule that invents values for ever, and leaves alone one that merely has much data. It is for one worker and one pass.
/// </summary>
internal sealed class Inventions(RuleProgram program)
{
    // A rule that does not feed itself does nearly all its work at once.
    private const int FreeRounds = 2;

    // Long values count as several, so that a growing string is stopped before it fills the memory.
    private const int CharactersPerValue = 64;

    private readonly Dictionary<Clause, Tally> _tallies = [];

    /// <param name="clause">The clause that computed the value.</param>
    /// <param name="value">The value.</param>
    /// <param name="round">Any number that differs from round to round.</param>
    /// <param name="again">Whether the clause is being run again for a grown clique, where repeated values are the cost.</param>
    public void Count(Clause clause, Term value, int round, bool again)
    {
        var limits = program.Options.Limits;
        if (value.Value.Length > limits.MaxTermLength / 3 && Encoding.UTF8.GetByteCount(value.Value) > limits.MaxTermLength)
            throw new LimitExceededException(
                $"The rule computed a term longer than Limits.MaxTermLength, which is {limits.MaxTermLength} bytes.");

        var tally = _tallies.GetValueOrDefault(clause) ?? (_tallies[clause] = new Tally());
        if (tally.LastRound != round)
            (tally.LastRound, tally.Rounds) = (round, tally.Rounds + 1);
        if (tally.Rounds <= FreeRounds || !(tally.IsRecursive ??= IsRecursive(clause)) || !(tally.Seen.Add(value.GetHashCode()) || again))
            return;

        if ((tally.Values += 1 + (value.Value.Length / CharactersPerValue)) > limits.MaxInventedValues)
        {
            throw new LimitExceededException(
                $"The rule feeds itself, and has invented more values than Limits.MaxInventedValues, which is {limits.MaxInventedValues}. "
                + $"Bound it with a FILTER, or raise the limit. The rule is: {clause.Rule.Text}");
        }
    }

    /// <summary>Whether a clause's heads may lead back to it. Links and axioms may lead anywhere.</summary>
    private bool IsRecursive(Clause start)
    {
        var stages = program.Deriving;
        HashSet<(Clause, bool)> seen = [];
        var pending = new Stack<(Clause Clause, bool ThroughHousekeeping)>([(start, false)]);
        while (pending.TryPop(out var at))
        {
            var head = at.Clause.Head;
            if (!at.ThroughHousekeeping && (head.Predicate is TermId.SameAs or TermId.None || program.Templates.Atoms.Unifying(head).Any()))
                return true;

            foreach (var next in stages.SelectMany(stage => stage.Atoms.Unifying(head)).Select(trigger => trigger.Clause))
            {
                if (next == start)
                    return true;

                // The axioms that copy facts between names would make every rule recursive.
                bool housekeeping = at.ThroughHousekeeping || next.Kind == RuleKind.Housekeeping;
                if (!(next.Kind == RuleKind.Housekeeping && next.Head == default(Fact)) && seen.Add((next, housekeeping)))
                    pending.Push((next, housekeeping));
            }
        }

        return false;
    }

    private sealed class Tally
    {
        public int LastRound { get; set; }

        public int Rounds { get; set; }

        public bool? IsRecursive { get; set; }

        public long Values { get; set; }

        /// <summary>Hashes are enough: a rare collision only puts the refusal off.</summary>
        public HashSet<int> Seen { get; } = [];
    }
}
