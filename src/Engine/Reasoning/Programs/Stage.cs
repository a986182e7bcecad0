namespace Idem.Engine.Reasoning.Programs;

/// <summary>Rules that run together, and how far through the table they have come.</summary>
/// <param name="stratum">From 1 for rules with negation or aggregation; 0 for all others.</param>
internal sealed class Stage(int stratum = 0)
{
    private readonly List<Clause> _clauses = [];
    private List<Clause> _queued = [];

    public int Stratum => stratum;

    /// <summary>The positive atoms of its clauses.</summary>
    public RuleIndex Atoms { get; } = new();

    /// <summary>The negated and aggregated ones.</summary>
    public RuleIndex Watches { get; } = new();

    public IReadOnlyList<Clause> Clauses => _clauses;

    /// <summary>Every match among the rows below this has been found, but for those of queued clauses.</summary>
    public int Cursor { get; set; } = 1;

    public bool HasQueued => _queued.Count > 0;

    public void Add(Clause clause)
    {
        (clause.Stage, clause.PlaceInStage) = (this, _clauses.Count);
        _clauses.Add(clause);
        foreach (var trigger in clause.Triggers)
            (trigger.Atom < 0 ? Watches : Atoms).Add(trigger);
    }

    public void Remove(Clause clause)
    {
        (_clauses[clause.PlaceInStage] = _clauses[^1]).PlaceInStage = clause.PlaceInStage;
        _clauses.RemoveAt(_clauses.Count - 1);
        foreach (var trigger in clause.Triggers)
            (trigger.Atom < 0 ? Watches : Atoms).Remove(trigger);
        clause.Stage = null;
    }

    /// <summary>Has a clause applied to the old facts too: the paper's queue of rewritten rules.</summary>
    public void Queue(Clause clause)
    {
        if (clause.QueuedIn != this)
            _queued.Add(clause);
        clause.QueuedIn = this;
    }

    public List<Clause> TakeQueued()
    {
        var queued = _queued;
        _queued = [];

        // A clause may have been removed, or have moved to another stage, since it was queued.
        queued.RemoveAll(clause => clause.Stage != this);
        queued.ForEach(clause => clause.QueuedIn = null);
        return queued;
    }
}
