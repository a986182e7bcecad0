namespace Idem;

/// <summary>What a write changed, and what reasoning did about it.</summary>
public sealed class WriteResult
{
    internal WriteResult()
    {
    }

    /// <summary>The <see cref="GraphSnapshot.Version"/> that first shows the write.</summary>
    public long Version { get; internal set; }

    /// <summary>Triples that were new to their graph.</summary>
    public long Added { get; internal set; }

    /// <summary>Asserted triples that were removed, counted once for each graph.</summary>
    public long Removed { get; internal set; }

    /// <summary>Removals that changed nothing, because the triple was not asserted as it was written. It may be inferred.</summary>
    public long NotAsserted { get; internal set; }

    /// <summary>Rules that were new.</summary>
    public int RulesAdded { get; internal set; }

    /// <summary>Rules that were removed.</summary>
    public int RulesRemoved { get; internal set; }

    /// <summary>How often a rule was applied to a fact.</summary>
    public long RuleApplications { get; internal set; }

    /// <summary>How many facts rules produced, duplicates included.</summary>
    public long Derivations { get; internal set; }

    /// <summary>The time spent on reasoning.</summary>
    public TimeSpan ReasoningTime { get; internal set; }

    /// <summary>Up to a hundred of the contradictions in which the write's new facts take part.</summary>
    public IReadOnlyList<Violation> Violations { get; internal set; } = [];

    /// <summary>What was accepted but may not be what was meant, such as a skipped statement or an import that is not loaded.</summary>
    public IReadOnlyList<string> Warnings => WarningList;

    /// <summary>
    /// The cost of each rule that ran, slowest first. Empty unless <see cref="KnowledgeGraphOptions.ProfileRules"/> is set.
    /// </summary>
    public IReadOnlyList<RuleProfile> Profile { get; internal set; } = [];

    /// <summary>Statements that a lenient load skipped.</summary>
    public long SkippedStatements { get; internal set; }

    internal List<string> WarningList { get; } = [];

    /// <summary>The prefixes that loaded documents declare. The first document to declare one wins.</summary>
    internal Dictionary<string, string> Prefixes { get; } = [];

    /// <summary>The part of <see cref="ReasoningTime"/> in which only one thread had work.</summary>
    internal TimeSpan SerialTime { get; set; }

    internal bool ChangedSomething => Added + Removed + RulesAdded + RulesRemoved > 0;
}

/// <summary>What one rule cost in one write. The rules specialised from one OWL rule are added together under its name.</summary>
public sealed class RuleProfile
{
    internal RuleProfile(string rule, TimeSpan time, long applications, long derivations)
    {
        Rule = rule;
        Time = time;
        Applications = applications;
        Derivations = derivations;
    }

    /// <summary>The name of the rule: its file and line, unless it was given another.</summary>
    public string Rule { get; }

    /// <summary>The time of all threads together.</summary>
    public TimeSpan Time { get; }

    /// <summary>How often it was applied to a fact.</summary>
    public long Applications { get; }

    /// <summary>How many facts it produced, duplicates included.</summary>
    public long Derivations { get; }
}
