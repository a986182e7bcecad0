using System.CommandLine;

namespace Idem.Cli.Arguments;

/// <summary>The options that stand for <see cref="KnowledgeGraphOptions"/>.</summary>
internal sealed class GraphArguments
{
    private const int MostThreads = 1024;

    private readonly Choice _reasoning = new("--reasoning", "The built-in rules. The default is owl-rl.", "owl-rl", "rdfs", "none");
    private readonly Choice _equality = new("--equality", "How owl:sameAs is handled. The default is rewrite.", "rewrite", "axioms", "off");
    private readonly Number _threads = new("--threads", "N", "How many threads load and reason. The default is one for each processor.");
    private readonly Choice _onInconsistency =
        new("--on-inconsistency", "What a contradiction does. The default is report.", "report", "reject");
    private readonly Number _maxCliqueSize = new("--max-clique-size", "N", "Refuse input that gives one thing more names than this.");
    private readonly Pairs _limits = new("--limit", "NAME=N", "Change a limit that an error names, such as MaxBufferedRows.");

    private readonly Option<string[]> _preferredNamespaces =
        new("--preferred-namespace") { HelpName = "IRI", Description = "Where canonical names come from. Repeat it, best first." };

    private readonly Option<bool> _mergeEquivalentTerms =
        new("--merge-equivalent-terms") { Description = "Put equivalent classes and properties in one clique." };

    private readonly Option<bool> _noReflexiveSameAs =
        new("--no-reflexive-sameas") { Description = "Make only linked resources owl:sameAs themselves." };

    private readonly Option<bool> _separateDefaultGraph =
        new("--separate-default-graph") { Description = "Keep named graphs out of the default graph, and so out of reasoning." };

    private readonly Option<bool> _profileRules = new("--profile-rules") { Description = "Report the time and derivations of each rule." };

    public Option[] All =>
    [
        _reasoning, _equality, _threads, _onInconsistency, _maxCliqueSize, _preferredNamespaces, _mergeEquivalentTerms,
        _noReflexiveSameAs, _separateDefaultGraph, _profileRules, _limits,
    ];

    public KnowledgeGraphOptions Apply(ParseResult given, KnowledgeGraphOptions options)
    {
        options.Reasoning = (Reasoning)(_reasoning.Read(given) ?? 0);
        options.Equality = (Equality)(_equality.Read(given) ?? 0);
        options.Threads = _threads.ReadCount(given, MostThreads) ?? options.Threads;
        options.OnInconsistency = (OnInconsistency)(_onInconsistency.Read(given) ?? 0);
        options.MaxCliqueSize = _maxCliqueSize.ReadCount(given);
        options.PreferredNamespaces = given.GetValue(_preferredNamespaces) ?? [];
        options.MergeEquivalentTerms = given.GetValue(_mergeEquivalentTerms);
        options.ReflexiveSameAs = !given.GetValue(_noReflexiveSameAs);
        options.UnionDefaultGraph = !given.GetValue(_separateDefaultGraph);
        options.ProfileRules = given.GetValue(_profileRules);
        foreach (var (name, value) in _limits.Read(given))
            options.Limits = WithLimit(options.Limits, name, value);
        return options.Problems().FirstOrDefault() is { } problem ? throw new UsageException(problem) : options;
    }

    private static GraphLimits WithLimit(GraphLimits limits, string name, string value) => name switch
    {
        nameof(limits.MaxTermLength) => limits with { MaxTermLength = Number.ToCount(value, name) },
        nameof(limits.MaxQueryLength) => limits with { MaxQueryLength = Number.ToCount(value, name) },
        nameof(limits.MaxBufferedRows) => limits with { MaxBufferedRows = Number.ToCount(value, name) },
        nameof(limits.MaxTriples) => limits with { MaxTriples = Number.ToCount(value, name) },
        nameof(limits.MaxInventedValues) => limits with { MaxInventedValues = Number.ToCount(value, name) },
        nameof(limits.RegexTimeout) => limits with { RegexTimeout = Number.ToSeconds(value, name) },
        _ => throw new UsageException(
            $"--limit knows MaxTermLength, MaxQueryLength, MaxBufferedRows, MaxTriples, MaxInventedValues and RegexTimeout, not '{name}'."),
    };
}
