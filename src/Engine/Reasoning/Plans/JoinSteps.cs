using Idem.Engine.Expressions;
using Idem.Engine.Facts;
using Idem.Engine.Terms;

namespace Idem.Engine.Reasoning.Plans;

/// <summary>Walks the facts that match an atom.</summary>
internal sealed class Scan(Slots pattern, Binding binding, bool old, Planner rest) : Step
{
    public override bool Run(Matcher matcher)
    {
        int[] registers = matcher.Registers;
        var rows = new FactCursor(old ? matcher.Old : matcher.All, pattern.Read(registers), matcher.Layer);
        bool stop = false;
        while (!stop && rows.MoveNext())
        {
            matcher.Tick();
            stop = binding.TryUnify(registers, rows.Current) && rest.Step.Run(matcher);
        }

        if (rows.Skipped > 0)
            matcher.NoteSkipped(pattern.Read(registers), rows.Skipped);
        return stop;
    }

    /// <summary>An upper bound on the rows that the scan would pass, from counters alone.</summary>
    public int Cost(Matcher matcher)
    {
        var table = matcher.All.Table;
        var (subject, predicate, @object) = pattern.Read(matcher.Registers);
        int cost = predicate == 0 ? table.Limit : table.ByPredicate.Degree(predicate);
        cost = subject == 0 ? cost : Math.Min(cost, table.BySubject.Degree(subject));
        return @object == 0 ? cost : Math.Min(cost, table.ByObject.Degree(@object));
    }
}

/// <summary>Takes whichever atom has the fewest rows for the terms at hand.</summary>
internal sealed class Cheapest(Scan[] candidates) : Step
{
    public override bool Run(Matcher matcher)
    {
        var (best, lowest) = (candidates[0], int.MaxValue);
        foreach (var candidate in candidates)
        {
            if (candidate.Cost(matcher) is var cost && cost < lowest)
                (best, lowest) = (candidate, cost);
        }

        return best.Run(matcher);
    }
}

/// <summary>Looks up atoms whose terms are all known. Those before the pivot must be old facts.</summary>
internal sealed class Check(Slots[] body, int[] atoms, int pivot, Planner rest) : Step
{
    public override bool Run(Matcher matcher)
    {
        foreach (int atom in atoms)
        {
            if (!(atom < pivot ? matcher.Old : matcher.All).Contains(body[atom].Read(matcher.Registers), matcher.Layer))
                return false;
        }

        return rest.Step.Run(matcher);
    }
}

/// <summary>Goes on once if the rest of the body has any match, since more would give the same result.</summary>
internal sealed class Witness(Planner search, Step then) : Step
{
    public override bool Run(Matcher matcher) => search.Step.Run(matcher) && then.Run(matcher);
}

/// <summary>Goes on if a negated body has no match.</summary>
internal sealed class Absence(Planner search, Planner rest) : Step
{
    public override bool Run(Matcher matcher) => !search.Step.Run(matcher) && rest.Step.Run(matcher);
}

/// <summary>Ends a search at its first match.</summary>
internal sealed class Found : Step
{
    public static readonly Found Instance = new();

    public override bool Run(Matcher matcher) => true;
}

/// <summary>Hands a match to the matcher.</summary>
internal sealed class Conclude(Slots head) : Step
{
    public override bool Run(Matcher matcher) => matcher.Conclude(head.Read(matcher.Registers));
}

/// <summary>Goes on only the first time that up to three registers have these terms.</summary>
internal sealed class Once(Slots key, Planner rest) : Step
{
    public override bool Run(Matcher matcher) => matcher.IsFirstVisit(this, key.Read(matcher.Registers)) && rest.Step.Run(matcher);
}

/// <summary>
/// For a key-like rule, which has found one holder of a key: starts the search for the others. Each resource is linked to the first
/// in scan order, and that one to all, which makes the same cliques as all pairs would. Literals never merge, so they get all pairs.
/// </summary>
internal sealed class FindHolders(int holder, Planner others) : Step
{
    public override bool Run(Matcher matcher)
    {
        matcher.LinksToAll = matcher.Terms.IsLiteral(matcher.Registers[holder]);
        others.Step.Run(matcher);
        return false;
    }
}

/// <summary>Ends the search of <see cref="FindHolders"/>.</summary>
internal sealed class LinkHolder(int holder, int other) : Step
{
    public override bool Run(Matcher matcher)
    {
        var (x, y) = (matcher.Registers[holder], matcher.Registers[other]);
        matcher.Conclude(new Fact(x, TermId.SameAs, y));
        if (x == y)
        {
            matcher.LinksToAll = true;
            return false;
        }

        matcher.Conclude(new Fact(y, TermId.SameAs, x));
        return !matcher.LinksToAll && !matcher.Terms.IsLiteral(y);
    }
}

/// <summary>Moves a very deep join to a fresh stack before it overflows this one.</summary>
internal sealed class EnsureStack(Step step) : Step
{
    /// <summary>A plan has one in every so many steps.</summary>
    public const int Every = 64;

    public override bool Run(Matcher matcher) => StackGuard.HasRoom ? step.Run(matcher) : StackGuard.OnFreshStack(step.Run, matcher);
}
