namespace Idem.Engine.Reasoning.Programs;

/// <summary>Rules that run together, and how far through the table they have come.</summary>
/// <param name="stratum">From 1 for rules with negation or aggregation; 0 for all others.</param>
internal sealed class Stage(int stratum = 0)
{
    private List<Clause> _queued = [];

    public int Stratum => stratum;

    /// <summary>The positive atoms of its clauses.</summary>
    public RuleIndex Atoms { get; } = new();

    /// <summary>The negated and aggregated ones.</summary>
    public RuleIndex Watches { get; } = new();

    public HashSet<Clause> Clauses { get; } = [];

    /// <summary>Every match among the rows below this has been found, but for those of queued clauses.</summary>
    public int Cursor { get; set; } = 1;

    public bool HasQueued => _queued.Count > 0;

    /// <summary>Has a clause applied to the old facts too: the paper's queue of rewritten rules.</summary>
    public void Queue(Clause clause)
    {
        if (!clause.IsQueued)
            _queued.Add(clause);
        clause.IsQueued = true;
    }

    public List<Clause> TakeQueued()
    {
        if (_queued.Count == 0)
            return [];

        // A clause may have been removed, or have moved to another stage, since it was queued.
        var queued = _queued.FindAll(clause => clause.Stage == this);
        queued.ForEach(clause => clause.IsQueued = false);
        _queued = [];
        return queued;
    }
}
